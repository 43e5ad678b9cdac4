import { z } from 'zod';
import type { CreditEntry, Invoice, InvoiceItem, InvoiceSummary } from '../../domain/billing.ts';
import { add, larger, subtract, toDecimal, toYen, type Sen } from '../../domain/billing/money.ts';
import type { WhmcsApi } from './api.ts';
import {
  acknowledged,
  date,
  flag,
  hundredths,
  integer,
  optionalId,
  optionalText,
  sen,
  text,
  wrappedList,
} from './wire.ts';

/** What GetInvoice and GetInvoices have in common. They name the id differently. */
const header = z.object({
  invoicenum: optionalText,
  userid: integer,
  status: z.string(),
  date,
  duedate: date,
  subtotal: sen,
  tax: sen,
  tax2: sen,
  total: sen,
});

/** Whether `total` is before or after credit is not documented, so it counts only where it is more. */
const amountOf = ({ subtotal, tax, tax2, total }: z.output<typeof header>): Sen =>
  larger(add(subtotal, tax, tax2), total);

const toSummary = (id: number, wire: z.output<typeof header>): InvoiceSummary => ({
  id,
  clientId: wire.userid,
  invoiceNumber: wire.invoicenum ?? String(id),
  status: wire.status,
  amount: toYen(amountOf(wire)),
  createdOn: wire.date,
  dueDate: wire.duedate,
});

export const invoiceListReply = z
  .object({ invoices: wrappedList('invoice', header.extend({ id: integer })) })
  .transform((reply) => reply.invoices.map((wire) => toSummary(wire.id, wire)));

const item = z
  .object({ id: integer, type: text, relid: integer, description: text, amount: sen, taxed: flag })
  .transform(({ relid, amount, taxed, ...rest }): InvoiceItem => ({
    ...rest,
    relatedId: relid,
    amount: toYen(amount),
    amountSen: amount,
    isTaxed: taxed,
  }));

/** WHMCS 9 lists credit notes among the payments. A note has no gateway, and may have its own id. */
const transaction = z
  .object({ gateway: text, billingnoteid: optionalId, amountin: sen, amountout: sen })
  .transform(({ gateway, billingnoteid, amountin, amountout }) => ({
    isMoney: gateway !== '' && !billingnoteid,
    amount: subtract(amountin, amountout),
  }));

export const invoiceReply = header
  .extend({
    invoiceid: integer,
    credit: sen,
    taxrate: hundredths.catch(0),
    taxrate2: hundredths.catch(0),
    notes: text,
    ccgateway: flag,
    lastcaptureattempt: date,
    items: wrappedList('item', item),
    transactions: wrappedList('transaction', transaction),
  })
  .transform((wire): Invoice => ({
    ...toSummary(wire.invoiceid, wire),
    amountSen: amountOf(wire),
    taxSen: add(wire.tax, wire.tax2),
    taxRate: wire.taxrate + wire.taxrate2,
    creditSen: wire.credit,
    paymentsSen: add(...wire.transactions.filter(({ isMoney }) => isMoney).map(({ amount }) => amount)),
    hasCreditNotes: wire.transactions.some(({ isMoney }) => !isMoney),
    isChargeable: wire.ccgateway,
    wasChargeTried: wire.lastcaptureattempt !== undefined,
    notes: wire.notes,
    items: wire.items,
  }));

const creditsReply = z
  .object({
    credits: wrappedList(
      'credit',
      z.object({ id: integer, description: text, amount: sen, relid: optionalId }),
    ),
  })
  .transform(({ credits }): CreditEntry[] =>
    credits.map(({ id, description, amount, relid = 0 }) => ({
      id,
      description,
      amountSen: amount,
      relatedId: relid,
    })),
  );

export function invoices(api: WhmcsApi) {
  return {
    getInvoice: (invoiceid: number): Promise<Invoice> => api.read('GetInvoice', { invoiceid }, invoiceReply),

    cancelInvoice: (invoiceid: number): Promise<void> =>
      api.write('UpdateInvoice', { invoiceid, status: 'Cancelled' }, acknowledged),

    mailInvoice: (id: number): Promise<void> =>
      api.write('SendEmail', { messagename: 'Invoice Created', id }, acknowledged),

    addCredit: (clientid: number, amount: Sen, description: string): Promise<void> =>
      api.write('AddCredit', { clientid, amount: toDecimal(amount), description }, acknowledged),

    applyCredit: (invoiceid: number, amount: Sen): Promise<void> =>
      api.write('ApplyCredit', { invoiceid, amount: toDecimal(amount), noemail: true }, acknowledged),

    listCredits: (clientid: number): Promise<CreditEntry[]> =>
      api.read('GetCredits', { clientid }, creditsReply),
  };
}
