// Exact arithmetic. Amounts are whole numbers of sen, and a result is rounded once, at its end.

/** Hundredths of a yen, which is as fine as WHMCS's amounts go. */
export type Sen = number & { readonly unit: 'sen' };

const SEN_PER_YEN = 100;

export const ZERO = 0 as Sen;
export const ONE_SEN = 1 as Sen;
export const ONE_YEN = SEN_PER_YEN as Sen;

export const fromYen = (yen: number): Sen => (yen * SEN_PER_YEN) as Sen;

export const add = (...amounts: Sen[]): Sen => amounts.reduce((sum, amount) => sum + amount, 0) as Sen;

export const subtract = (from: Sen, ...amounts: Sen[]): Sen => (from - add(...amounts)) as Sen;

export const smaller = (a: Sen, b: Sen): Sen => (a < b ? a : b);

export const larger = (a: Sen, b: Sen): Sen => (a > b ? a : b);

/** `part` over `whole` of an amount. Both are whole numbers, and `whole` is above 0. */
export interface Share {
  amount: Sen;
  part: number;
  whole: number;
}

/** `down` and `up` go along the number line, so `down` favours the customer on a charge and a refund alike. */
export type Rounding = 'down' | 'nearest' | 'up';

function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const shifted = dividend + { down: 0n, nearest: divisor / 2n, up: divisor - 1n }[rounding];
  // BigInt's division cuts towards zero.
  return shifted / divisor - (shifted % divisor < 0n ? 1n : 0n);
}

/** The sum of the shares, rounded once: to whole yen, or to a multiple of `step`. */
export function sumShares(shares: Share[], rounding: Rounding, step = ONE_YEN): Sen {
  let [numerator, denominator] = [0n, 1n];
  for (const { amount, part, whole } of shares) {
    numerator = numerator * BigInt(whole) + BigInt(amount) * BigInt(part) * denominator;
    denominator *= BigInt(whole);
  }
  return (Number(divide(numerator, denominator * BigInt(step), rounding)) * step) as Sen;
}

/** The nearest whole yen, as replies and mails show an amount. */
export const toYen = (amount: Sen): number =>
  sumShares([{ amount, part: 1, whole: 1 }], 'nearest') / SEN_PER_YEN;

/** Reads a decimal such as `454.55` as a whole number of hundredths. Further digits are dropped. */
export function hundredthsOf(decimal: string): number {
  const [, sign, whole = '', fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(decimal) ?? [];
  if (!whole) throw new RangeError(`${decimal} is not a decimal number`);
  const size = Number(whole + fraction.padEnd(2, '0').slice(0, 2));
  return sign ? 0 - size : size;
}

/** As WHMCS takes an amount: `454.55`. */
export function toDecimal(amount: Sen): string {
  const digits = String(Math.abs(amount)).padStart(3, '0');
  return `${amount < 0 ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** For people: `¥5,500`, or `¥454.55`. */
export const inYen = (amount: Sen): string =>
  toDecimal(amount)
    .replace(/\.00$/, '')
    .replace(/\B(?=(\d{3})+\b)/g, ',')
    .replace(/^-?/, '$&¥');
