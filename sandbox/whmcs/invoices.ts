// An invoice's life: its totals, and what paying, cancelling and refunding it do.
import { edit, nextId, PAYMENT_METHOD, today, type Books } from './books.ts';
import { bookCredit } from './credits.ts';
import { isVersion9 } from './installation.ts';
import { cycleAfter, type NewItem } from './periods.ts';
import type { Invoice, Transaction } from './records.ts';
import { taxOn, taxRateOf } from './tax.ts';
import { NO_TIME, rowOr, sum } from './wire.ts';

/** Numbers the new items, and gives the totals that follow. */
export function withItems(
  books: Books,
  { items: kept, credit, taxrate }: Pick<Invoice, 'items' | 'credit' | 'taxrate'>,
  added: NewItem[],
): Pick<Invoice, 'items' | 'subtotal' | 'tax' | 'total'> {
  const items = [...kept, ...added.map((item) => ({ id: books.store.next('whmcs.invoiceitems'), ...item }))];
  const { subtotal, tax } = taxOn(books, items, taxrate);
  return { items, subtotal, tax, total: sum([subtotal, tax, -credit]) };
}

export function addInvoice(
  books: Books,
  values: Partial<Invoice> & { userid: number },
  items: NewItem[],
): Invoice {
  const id = nextId(books, 'invoices');
  const taxrate =
    values.taxrate ?? taxRateOf(books, rowOr(books.clients, values.userid, 'Client ID Not Found'));
  return books.invoices.put(id, {
    id,
    status: 'Unpaid',
    date: today(books),
    duedate: today(books),
    datepaid: NO_TIME,
    lastcaptureattempt: NO_TIME,
    credit: 0,
    paymentmethod: PAYMENT_METHOD,
    notes: '',
    ...values,
    taxrate,
    ...withItems(books, { items: [], credit: 0, taxrate }, items),
  });
}

const moneyIn = (books: Books, { id }: Invoice): number =>
  sum(
    books.transactions
      .find('invoiceid', id)
      .flatMap(({ billingnoteid, amountin, amountout }) => (billingnoteid ? [] : [amountin, -amountout])),
  );

export const balanceOf = (books: Books, invoice: Invoice): number =>
  sum([invoice.total, -moneyIn(books, invoice)]);

function addTransaction(books: Books, invoice: Invoice, values: Partial<Transaction>): void {
  const id = nextId(books, 'transactions');
  books.transactions.put(id, {
    id,
    userid: invoice.userid,
    invoiceid: invoice.id,
    gateway: invoice.paymentmethod,
    date: books.now(),
    transid: `ch_sandbox${id}`,
    amountin: 0,
    amountout: 0,
    billingnoteid: 0,
    ...values,
  });
}

function addCreditNote(books: Books, invoice: Invoice, amountin: number): void {
  if (!isVersion9(books) || amountin <= 0) return;
  const billingnoteid = books.store.next('whmcs.billingnotes');
  addTransaction(books, invoice, { gateway: '', transid: '', amountin, billingnoteid });
}

/** Only this moves a service's due date on. */
function markPaid(books: Books, invoice: Invoice): Invoice {
  for (const { relid, duedate, nextduedate } of invoice.datepaid === NO_TIME ? invoice.items : []) {
    const service = books.services.get(relid);
    if (!service || !nextduedate) continue;
    const wasMoved = service.nextduedate !== duedate;
    edit(books.services, service, {
      nextduedate: wasMoved ? cycleAfter(service.nextduedate, service.billingcycle) : nextduedate,
    });
  }
  return edit(books.invoices, invoice, { status: 'Paid', datepaid: books.now() });
}

/** Books a payment of whatever is still owed. */
export function payInvoice(books: Books, invoice: Invoice): Invoice {
  const amountin = balanceOf(books, invoice);
  if (amountin > 0) addTransaction(books, invoice, { amountin });
  return markPaid(books, invoice);
}

/** Automatic Credit Use: whatever credit the client has goes to a new invoice at once. */
export function applyCredit(books: Books, invoice: Invoice, limit = Infinity): Invoice {
  const client = rowOr(books.clients, invoice.userid, 'Client ID Not Found');
  const credit = Math.min(client.credit, balanceOf(books, invoice), limit);
  if (credit > 0) {
    bookCredit(books, client, -credit, `Credit Applied to Invoice #${invoice.id}`, invoice.id);
    addCreditNote(books, invoice, credit);
    invoice = edit(books.invoices, invoice, {
      credit: sum([invoice.credit, credit]),
      total: sum([invoice.total, -credit]),
    });
  }
  return invoice.status === 'Unpaid' && balanceOf(books, invoice) === 0 ? markPaid(books, invoice) : invoice;
}

export function cancelInvoice(books: Books, invoice: Invoice): Invoice {
  if (invoice.status !== 'Cancelled' && invoice.status !== 'Draft') {
    addCreditNote(books, invoice, balanceOf(books, invoice));
    const client = books.clients.get(invoice.userid);
    if (client && invoice.credit > 0 && isVersion9(books) && !books.profile.has('whmcs-9-keeps-credit'))
      bookCredit(books, client, invoice.credit, `Credit Removed from Invoice #${invoice.id}`, invoice.id);
  }
  return edit(books.invoices, invoice, { status: 'Cancelled' });
}

export function refundInvoice(books: Books, invoice: Invoice): Invoice {
  const amountout = moneyIn(books, invoice);
  if (amountout > 0) addTransaction(books, invoice, { amountout });
  addCreditNote(books, invoice, amountout);
  return edit(books.invoices, invoice, { status: 'Refunded' });
}
