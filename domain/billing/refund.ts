import type { CreditEntry, Invoice } from '../billing.ts';
import { add, larger, subtract, ZERO, type Sen } from './money.ts';

const invoicesNamedIn = ({ description, relatedId }: CreditEntry): number[] =>
  [relatedId, ...Array.from(description.matchAll(/invoice\D{0,5}(\d+)/gi), ([, id]) => Number(id))].filter(
    Boolean,
  );

const total = (entries: CreditEntry[]): Sen => add(...entries.map(({ amountSen }) => amountSen));

/**
 * What a client has paid on an invoice, with money or credit, and has not had back. `credits` is the client's credit
 * log, which is the one source for credit: WHMCS 9 shows the same credit as a note, and may return it by itself.
 */
export function stillToReturn(invoice: Invoice, credits: CreditEntry[]): Sen {
  const own = credits.filter((entry) => invoicesNamedIn(entry).includes(invoice.id));
  const spent = own.filter(({ amountSen }) => amountSen < 0);
  const applied = spent.length > 0 ? subtract(ZERO, total(spent)) : invoice.creditSen;
  let returned = total(own.filter(({ amountSen }) => amountSen > 0));

  // How WHMCS 9 words a return is not documented, so a later entry of that very sum may be one.
  const spentAt = Math.max(0, ...spent.map(({ id }) => id));
  const mayBeReturn = (entry: CreditEntry): boolean =>
    entry.id > spentAt && entry.amountSen === applied && invoicesNamedIn(entry).length === 0;
  if (returned === 0 && invoice.status === 'Cancelled' && invoice.hasCreditNotes && credits.some(mayBeReturn))
    returned = applied;

  return larger(ZERO, subtract(add(invoice.paymentsSen, applied), returned));
}
