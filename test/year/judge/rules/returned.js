// Rule 4: what is undone is never charged. What was paid for it comes back once, and no more than was paid.
import {
  billsDaysAfterAnEnd,
  chargedFor,
  describeInvoice,
  isOpen,
  isVoid,
  paidOn,
  returnedFrom,
  totalOf,
} from '../invoices.js';
import { inYen } from '../money.js';

function undoneInvoiceIds({ customer, books }) {
  const topUps = customer.requests.filter(
    ({ kind, outcome }) => kind === 'top-up' && outcome !== 'completed',
  );
  return [
    ...books.orders.filter(({ status }) => status === 'Cancelled').map(({ invoiceid }) => invoiceid),
    ...books.invoices.filter(({ notes }) => topUps.some(({ id }) => notes.includes(id))).map(({ id }) => id),
  ];
}

function problemWith(invoice, isUndone, view) {
  const { books, items, isWrittenOff, endedBeforeWriteOff } = view;
  const [paid, returned] = [paidOn(invoice, books), returnedFrom(invoice, books)];
  if (isUndone && isOpen(invoice)) return 'is for something that was undone, and is still open';
  if (paid > totalOf(invoice)) return `has had ${inYen(paid)} paid on it`;
  // An earlier end has taken its days off the invoice already.
  const uncorrected = items.filter((item) => !endedBeforeWriteOff(item, invoice));
  const mayKeep = isWrittenOff(invoice) && !billsDaysAfterAnEnd(invoice, { items: uncorrected });
  const due = isUndone || isVoid(invoice) ? paid : 0;
  if (returned !== due && !(mayKeep && returned === 0))
    return `has had ${inYen(paid)} paid on it, and ${inYen(returned)} returned`;
  // Only a top-up is charged before its outcome is known.
  const isOrder = books.orders.some(({ invoiceid }) => invoiceid === invoice.id);
  return isUndone && isOrder && chargedFor(invoice, books) > 0 && 'was charged to the card, and then undone';
}

export function* ofCustomer(view) {
  const undone = undoneInvoiceIds(view);
  for (const invoice of view.books.invoices) {
    const problem = problemWith(invoice, undone.includes(invoice.id), view);
    if (problem) yield { text: `Invoice ${invoice.id} ${problem}`, evidence: [describeInvoice(invoice)] };
  }
  if (view.books.credit < 0) yield { text: `The client's credit is ${inYen(view.books.credit)}` };
}

/** After the quiet weeks at the end, in which every card works. */
export function* atEnd({ books }) {
  const today = new Date().toLocaleDateString('sv', { timeZone: 'Asia/Tokyo' });
  for (const invoice of books.invoices.filter((each) => isOpen(each) && each.duedate < today))
    yield { text: `Invoice ${invoice.id} was never collected`, evidence: [describeInvoice(invoice)] };
}
