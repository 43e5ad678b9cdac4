import { z } from 'zod';
import type { Invoice, InvoiceSummary } from '../../domain/billing.ts';
import type { WhmcsApi } from './api.ts';
import { acknowledged, date, integer, optionalText, text, wrappedList, yen } from './wire.ts';

/** What GetInvoice and GetInvoices have in common. They name the id differently. */
const header = z.object({
  invoicenum: optionalText,
  userid: integer,
  status: z.string(),
  date,
  duedate: date,
  subtotal: yen,
  tax: yen,
  tax2: yen,
});

const toSummary = (id: number, wire: z.output<typeof header>): InvoiceSummary => ({
  id,
  clientId: wire.userid,
  invoiceNumber: wire.invoicenum ?? String(id),
  status: wire.status,
  // Not `total`, since whether that is before or after credit is not documented.
  amount: wire.subtotal + wire.tax + wire.tax2,
  createdOn: wire.date,
  dueDate: wire.duedate,
});

export const invoiceListReply = z
  .object({ invoices: wrappedList('invoice', header.extend({ id: integer })) })
  .transform((reply) => reply.invoices.map((wire) => toSummary(wire.id, wire)));

export const invoiceReply = header
  .extend({
    invoiceid: integer,
    credit: yen,
    notes: text,
    items: wrappedList(
      'item',
      z.object({ id: integer, type: text, relid: integer, description: text, amount: yen }),
    ),
    transactions: wrappedList('transaction', z.object({ amountin: yen, amountout: yen })),
  })
  .transform((wire): Invoice => ({
    ...toSummary(wire.invoiceid, wire),
    paid: wire.transactions.reduce((sum, { amountin, amountout }) => sum + amountin - amountout, wire.credit),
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
