// Which days a service's invoice line bills, and how WHMCS writes that line.
import type { Books } from './books.ts';
import { daysAfter, daysBetween, firstOfMonth, monthsAfter } from './calendar.ts';
import { rounded } from './installation.ts';
import { findProduct, type Product } from './products.ts';
import type { InvoiceItem, Service } from './records.ts';

export type NewItem = Omit<InvoiceItem, 'id'>;

const MONTHS: Record<string, number | undefined> = {
  Monthly: 1,
  Quarterly: 3,
  'Semi-Annually': 6,
  Annually: 12,
};

export const recurs = (billingcycle: string): boolean => billingcycle in MONTHS;

export const cycleAfter = (date: string, billingcycle: string): string =>
  monthsAfter(date, MONTHS[billingcycle] ?? 1);

export const isProrated = ({ profile }: Books, { proratabilling }: Product, billingcycle: string): boolean =>
  proratabilling && billingcycle === 'Monthly' && profile.on.some((name) => name.startsWith('prorata'));

/** What a new service's first invoice asks for, and the due date that paying it brings. */
export function firstPeriod(
  books: Books,
  product: Product,
  { billingcycle, regdate }: Pick<Service, 'billingcycle' | 'regdate'>,
  price: number,
): { amount: number; nextduedate?: string } {
  if (!recurs(billingcycle)) return { amount: price };
  const [thisMonth, nextMonth] = [firstOfMonth(regdate), monthsAfter(firstOfMonth(regdate), 1)];
  if (!isProrated(books, product, billingcycle) || regdate === thisMonth)
    return { amount: price, nextduedate: cycleAfter(regdate, billingcycle) };
  if (books.profile.has('prorata-full-price')) return { amount: price, nextduedate: nextMonth };
  const amount = rounded(
    books,
    (price * daysBetween(regdate, nextMonth)) / daysBetween(thisMonth, nextMonth),
  );
  return books.profile.has('prorata-next-month')
    ? { amount: amount + price, nextduedate: monthsAfter(nextMonth, 1) }
    : { amount, nextduedate: nextMonth };
}

function inSiteFormat({ profile }: Books, date: string): string {
  const [year, month, day] = date.split('-');
  if (profile.has('dates-year-first')) return [year, month, day].join('/');
  return (profile.has('dates-month-first') ? [month, day, year] : [day, month, year]).join('/');
}

/** A service's line. With `nextduedate` it bills the days from the service's due date until then. */
export function serviceLine(books: Books, service: Service, amount: number, nextduedate?: string): NewItem {
  const { id, pid, name, domain, nextduedate: duedate } = service;
  const title = domain ? `${name} - ${domain}` : name;
  const line = {
    type: 'Hosting',
    relid: id,
    description: title,
    amount,
    taxed: findProduct(books, pid)?.tax ?? true,
  };
  if (!nextduedate) return line;
  const period = [duedate, daysAfter(nextduedate, -1)].map((date) => inSiteFormat(books, date)).join(' - ');
  return { ...line, description: `${title} (${period})`, duedate, nextduedate };
}
