import { z } from 'zod';
import { toDecimal, type Sen } from '../../domain/billing/money.ts';
import type { WhmcsApi } from './api.ts';
import { integer, optionalText, text, wrappedList } from './wire.ts';

const headsReply = z
  .object({ invoices: wrappedList('invoice', z.object({ id: integer, notes: text })) })
  .transform(({ invoices }) => invoices);

const createdReply = z.object({ invoiceid: integer }).transform(({ invoiceid }) => invoiceid);

/** WHMCS has been seen to report a failed payment as a warning, where other actions give notices of deprecation. */
const captureReply = z
  .object({ warning: optionalText.catch(undefined) })
  .transform(({ warning }) => ({ failure: /deprecat/i.test(warning ?? '') ? undefined : warning }));

/** So that an invoice made between two pages shifts neither. */
const OLDEST_FIRST = { orderby: 'id', order: 'asc' };

interface Charge {
  clientId: number;
  lines: { description: string; amount: Sen; isTaxed: boolean }[];
  dueDate: string;
  notes: string;
}

const lineParams = ({ description, amount, isTaxed }: Charge['lines'][number], index: number) =>
  Object.entries({ description, amount: toDecimal(amount), taxed: isTaxed }).map(
    ([name, value]) => [`item${name}${index + 1}`, value] as const,
  );

export function lineBilling(api: WhmcsApi) {
  return {
    /** Returns the invoice's id. The client's credit goes to it at once. */
    createInvoice: ({ clientId, lines, dueDate, notes }: Charge): Promise<number> =>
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
          ...Object.fromEntries(lines.flatMap(lineParams)),
        },
        createdReply,
      ),

    findInvoiceIdByNote: async (userid: number, note: string): Promise<number | undefined> =>
      (await api.readAll('GetInvoices', { userid, ...OLDEST_FIRST }, headsReply)).find(({ notes }) =>
        notes.includes(note),
      )?.id,

    /** Only the invoice, read afterwards, shows that it was paid. */
    capturePayment: (invoiceid: number): Promise<{ failure?: string }> =>
      api.write('CapturePayment', { invoiceid }, captureReply),
  };
}
