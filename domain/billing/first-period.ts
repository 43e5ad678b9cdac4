import { add, ONE_SEN, ONE_YEN, subtract, sumShares, type Sen } from './money.ts';
import type { ServiceLine } from './invoiced-days.ts';
import type { Outcome } from './price-change.ts';
import { NOTHING, sharesOf, taxationOf, withAddedTax } from './settlement.ts';

/**
 * What comes back of a first invoice that bills days before the service went live, or a part month at the full
 * `price`. A promotion keeps its share of what is left.
 */
export function settleFirstPeriod(line: ServiceLine, price: Sen, liveOn: string): Outcome {
  const { period, amount, promo } = line;
  const owed = sharesOf(price, { from: liveOn > period.from ? liveOn : period.from, to: period.to }, period);
  // WHMCS rounds a part month in its own way.
  if (subtract(amount, sumShares(owed, 'nearest', ONE_SEN)) < ONE_YEN) return NOTHING;

  const taxation = taxationOf(line);
  const paid = add(amount, promo);
  const shares = [
    ...owed.map((day) => ({ ...day, part: paid, whole: day.whole * amount })),
    { amount: paid, part: -1, whole: 1 },
  ].map((share) => withAddedTax(share, taxation.addedRate));
  return { ...NOTHING, ...taxation, amount: sumShares(shares, 'down') };
}
