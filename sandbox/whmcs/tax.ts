import type { Books } from './books.ts';
import { rounded, taxMode } from './installation.ts';
import type { Client, Invoice, InvoiceItem } from './records.ts';
import { sum } from './wire.ts';

const RATE = 10;

export const taxRateOf = (books: Books, { taxexempt }: Client): number =>
  taxMode(books) && !taxexempt ? RATE : 0;

/** Where prices include tax, an exempt client's order has it taken off. */
export const priceFor = (books: Books, { taxexempt }: Client, price: number): number =>
  taxexempt && taxMode(books) === 'Inclusive' ? rounded(books, (price * 100) / (100 + RATE)) : price;

export function taxOn(books: Books, items: InvoiceItem[], rate: number): Pick<Invoice, 'subtotal' | 'tax'> {
  const isInclusive = taxMode(books) === 'Inclusive';
  const taxOf = (amount: number): number =>
    isInclusive
      ? rounded(books, (amount * rate) / (100 + rate))
      : rounded(books, (amount * (100 + rate)) / 100) - amount;
  const taxed = rate === 0 ? [] : items.filter((item) => item.taxed).map(({ amount }) => amount);
  const tax = sum((books.profile.has('tax-per-line') ? taxed : [sum(taxed)]).map(taxOf));
  return { subtotal: sum([...items.map(({ amount }) => amount), isInclusive ? -tax : 0]), tax };
}
