import { read, type Actions } from './action.ts';
import { today, type Books } from './books.ts';
import { rounded } from './installation.ts';
import type { Promotion } from './records.ts';
import { NO_DATE, wrapped } from './wire.ts';

/** Undefined if AddOrder drops the code, which it does without a word. */
export function usablePromotion(books: Books, clientid: number, code: string): Promotion | undefined {
  const [promotion] = books.promotions.find('code', code);
  if (!promotion || books.profile.has('promo-dropped')) return undefined;
  const { startdate, expirationdate, maxuses, uses, onceperclient } = promotion;
  const isCurrent =
    startdate <= today(books) && (expirationdate === NO_DATE || today(books) <= expirationdate);
  const hasUsedIt = books.orders
    .find('userid', clientid)
    .some(({ promocode, status }) => promocode === promotion.code && status !== 'Cancelled');
  return isCurrent && (maxuses === 0 || uses < maxuses) && !(onceperclient && hasUsedIt)
    ? promotion
    : undefined;
}

export const appliesTo = ({ appliesto }: Promotion, pid: number): boolean =>
  appliesto.split(',').map(Number).includes(pid);

export function discountOn(books: Books, { type, value }: Promotion, price: number): number {
  const discounts = {
    Percentage: rounded(books, (price * value) / 100),
    'Fixed Amount': value,
    'Price Override': price - value,
    'Free Setup': 0,
  };
  return Math.min(Math.max(discounts[type], 0), price);
}

export const promotionActions: Actions = {
  GetPromotions: read(({ promotions }, params) => {
    const code = params.text('code');
    const found = code ? promotions.find('code', code) : [...promotions.values()];
    return { totalresults: found.length, promotions: wrapped('promotion', found) };
  }),
};
