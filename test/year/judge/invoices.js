// What WHMCS's invoices, transactions and credit log come to, under either version.
import { dayOf } from './days.js';
import { fromYen, sum } from './money.js';

export const isBilled = (service) => ['Pending', 'Active', 'Suspended'].includes(service?.status);

export const isVoid = ({ status }) => ['Cancelled', 'Refunded', 'Draft'].includes(status);

export const isOpen = (invoice) => !isVoid(invoice) && invoice.status !== 'Paid';

export const totalOf = ({ subtotal, tax }) => fromYen(subtotal) + fromYen(tax);

/** WHMCS 9's credit notes are no money. */
const moneyIn = (transactions) =>
  sum(transactions.filter((row) => !row.billingnoteid).map((row) => fromYen(row.amountin - row.amountout)));

export const chargedFor = ({ id }, { transactions }) =>
  moneyIn(transactions.filter(({ invoiceid }) => invoiceid === id));

export const paidOn = (invoice, books) => chargedFor(invoice, books) + fromYen(invoice.credit);

export const returnedFrom = ({ id }, { credits }) =>
  sum(
    credits
      .filter(
        ({ amount, description }) => amount > 0 && description.match(/invoice #?(\d+)/i)?.[1] === `${id}`,
      )
      .map(({ amount }) => fromYen(amount)),
  );

export const billsDaysAfterAnEnd = (invoice, { items }) =>
  items.some(({ lines, until }) => lines.some((line) => line.invoice === invoice && line.until > until));

/** What the year will have cost the customer once the open invoices are paid, and the credit is refunded. */
export function costToCustomer(books, { money }) {
  const open = books.invoices.filter(isOpen).map((invoice) => totalOf(invoice) - paidOn(invoice, books));
  const outside = money
    .filter(({ what }) => what === 'refund' || what === 'paid-before')
    .map(({ amount }) => fromYen(amount));
  return moneyIn(books.transactions) + sum(open) - books.credit - sum(outside);
}

/** The lines that bill a period of these services, earliest first. */
export const linesOf = (serviceIds, { invoices }) =>
  invoices
    .flatMap((invoice) =>
      invoice.items
        .filter(
          ({ type, relid, nextduedate }) => type === 'Hosting' && nextduedate && serviceIds.includes(relid),
        )
        .map(({ amount, duedate, nextduedate }) => ({
          invoice,
          amount,
          from: dayOf(duedate),
          until: dayOf(nextduedate),
        })),
    )
    .sort((a, b) => a.from - b.from);

export const describeInvoice = (invoice) =>
  `${invoice.date} invoice ${invoice.id}, ${invoice.status}, ¥${invoice.subtotal + invoice.tax}: ` +
  invoice.items
    .map(({ description, amount }) => `${description.replace(/ - \S+\.invalid/, '')} ¥${amount}`)
    .join(' | ');
