import { z } from 'zod';
import type { Invoice } from '../../domain/billing.ts';
import type { WhmcsApi } from './api.ts';
import { acknowledged, date, integer, optionalText, text, wrappedList, yen } from './wire.ts';

export const invoiceReply = z
  .object({
    invoiceid: integer,
    invoicenum: optionalText,
    userid: integer,
    status: z.string(),
    date,
    duedate: date,
    subtotal: yen,
    tax: yen,
    tax2: yen,
    credit: yen,
    notes: text,
    items: wrappedList(
      'item',
      z.object({ id: integer, type: text, relid: integer, description: text, amount: yen }),
    ),
    transactions: wrappedList('transaction', z.object({ amountin: yen, amountout: yen })),
  })
  .transform((wire): Invoice => ({
    id: wire.invoiceid,
    clientId: wire.userid,
    invoiceNumber: wire.invoicenum ?? String(wire.invoiceid),
    status: wire.status,
    // Not `total`, since whether that is before or after credit is not documented.
    amount: wire.subtotal + wire.tax + wire.tax2,
    paid: wire.transactions.reduce((sum, { amountin, amountout }) => sum + amountin - amountout, wire.credit),
    createdOn: wire.date,
    dueDate: wire.duedate,
    notes: wire.notes,
    items: wire.items.map(({ relid, ...item }) => ({ ...item, relatedId: relid })),
  }));

const creditsReply = z
  .object({ credits: wrappedList('credit', z.object({ description: text, amount: yen })) })
  .transform(({ credits }) => credits);

export function invoices(api: WhmcsApi) {
  return {
    getInvoice: (invoiceid: number): Promise<Invoice> => api.read('GetInvoice', { invoiceid }, invoiceReply),

    cancelInvoice: (invoiceid: number): Promise<void> =>
      api.write('UpdateInvoice', { invoiceid, status: 'Cancelled' }, acknowledged),

    addCredit: (clientid: number, amount: number, description: string): Promise<void> =>
      api.write('AddCredit', { clientid, amount: amount.toFixed(2), description }, acknowledged),

    listCredits: (clientid: number): Promise<{ description: string; amount: number }[]> =>
      api.read('GetCredits', { clientid }, creditsReply),
  };
}
