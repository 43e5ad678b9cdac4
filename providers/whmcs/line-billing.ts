import { z } from 'zod';
import type { WhmcsApi } from './api.ts';
import { acknowledged, date, integer, text, wrappedList } from './wire.ts';

const headsReply = z
  .object({ invoices: wrappedList('invoice', z.object({ id: integer, notes: text, duedate: date })) })
  .transform(({ invoices }) => invoices);

const createdReply = z.object({ invoiceid: integer }).transform(({ invoiceid }) => invoiceid);

interface Charge {
  clientId: number;
  description: string;
  amount: number;
  dueDate: string;
  notes: string;
}

export function lineBilling(api: WhmcsApi) {
  return {
    /** Returns the invoice's id. The client's credit goes to it at once. */
    createInvoice: ({ clientId, description, amount, dueDate, notes }: Charge): Promise<number> =>
      api.write(
        'CreateInvoice',
        {
          userid: clientId,
          status: 'Unpaid',
          sendinvoice: false,
          autoapplycredit: true,
          paymentmethod: api.settings.paymentMethod,
          duedate: dueDate,
          notes,
          itemdescription1: description,
          itemamount1: amount.toFixed(2),
          itemtaxed1: false,
        },
        createdReply,
      ),

    findInvoiceIdByNote: async (userid: number, note: string): Promise<number | undefined> =>
      (await api.readAll('GetInvoices', { userid }, headsReply)).find(({ notes }) => notes.includes(note))
        ?.id,

    listUnpaidInvoiceIds: async (userid: number, dueAfter: string): Promise<number[]> =>
      (await api.readAll('GetInvoices', { userid, status: 'Unpaid' }, headsReply))
        .filter(({ duedate = '' }) => duedate > dueAfter)
        .map(({ id }) => id),

    capturePayment: (invoiceid: number): Promise<void> =>
      api.write('CapturePayment', { invoiceid }, acknowledged),
  };
}
