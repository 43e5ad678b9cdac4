import { fromYen, sumShares, toYen, type Sen } from './money.ts';

/** In hundredths of a percent: 1000 is 10%. */
export type TaxRate = number;

export const HUNDRED_PERCENT = 10_000;

/** `unknown` where the API role may not read it, or nothing depends on it. */
export type TaxMode = 'off' | 'inclusive' | 'exclusive' | 'unknown';

export interface Tax {
  mode: TaxMode;
  /** The tax that the price book leaves out. 0 where its prices include it. */
  priceBookRate: TaxRate;
}

export const withTax = (amount: Sen, rate: TaxRate): Sen =>
  sumShares([{ amount, part: HUNDRED_PERCENT + rate, whole: HUNDRED_PERCENT }], 'nearest');

/** What the customer sees and pays for a price of the price book, in whole yen. */
export const shownPrice = (bookPrice: number, priceBookRate: TaxRate): number =>
  priceBookRate === 0 ? bookPrice : toYen(withTax(fromYen(Math.round(bookPrice)), priceBookRate));

/** A product or an Order's item, as the customer sees it. */
export const atShownPrice = <T extends { price: number }>(priced: T, priceBookRate: TaxRate): T => ({
  ...priced,
  price: shownPrice(priced.price, priceBookRate),
});

/** The tax that Kaitsu leaves out of the amounts that it sends, for WHMCS to add. */
export const rateAddedByWhmcs = ({ mode, priceBookRate }: Tax): TaxRate =>
  mode === 'exclusive' || mode === 'unknown' ? priceBookRate : 0;

/** What WHMCS must hold for a price of the price book, so that it charges the price shown. */
export const billedPrice = (bookPrice: number, tax: Tax): Sen =>
  fromYen(rateAddedByWhmcs(tax) > 0 ? bookPrice : shownPrice(bookPrice, tax.priceBookRate));

/** The invoice line that makes WHMCS charge `price`, which includes tax. */
export function lineCharging(price: Sen, tax: Tax): { amount: Sen; isTaxed: boolean } {
  const rate = rateAddedByWhmcs(tax);
  if (rate > 0) {
    // Not every whole price is a whole price plus tax: ¥454 comes to ¥499, and ¥455 to ¥501.
    const share = { amount: price, part: HUNDRED_PERCENT, whole: HUNDRED_PERCENT + rate };
    // Down, since ¥454.55 comes to ¥500.01 where WHMCS keeps fractions.
    return { amount: sumShares([share], 'down', 1 as Sen), isTaxed: true };
  }
  // Where WHMCS may add tax at a rate that Kaitsu was not told, only an untaxed line costs what was shown.
  return { amount: price, isTaxed: tax.mode === 'inclusive' || tax.mode === 'off' };
}
