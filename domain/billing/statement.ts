// How a settlement reads on an invoice, in the credit log, and in a finding.
import { inYen, ONE_SEN, sumShares, type Sen } from './money.ts';
import { daysIn } from './periods.ts';
import type { Adjustment, Settlement } from './price-change.ts';
import { HUNDRED_PERCENT, withTax } from './tax.ts';

function describeDays(days: Adjustment, { addedRate }: Settlement): string {
  const monthly = addedRate > 0 ? withTax(days.difference, addedRate) : days.difference;
  return `${days.from} to ${days.to}, ${daysIn(days)} of ${days.cycleDays} days at ${inYen(monthly)} a month`;
}

/** Such as `End of SIM 5 GB: 2031-02-01 to 2031-02-19, 19 of 31 days at -¥1,500 a month`. */
export function describeSettlement(settlement: Settlement): string {
  const days = settlement.adjustments
    .filter(({ difference }) => difference !== 0)
    .map((adjustment) => describeDays(adjustment, settlement));
  return days.length > 0 ? `${settlement.reason}: ${days.join('; ')}` : settlement.reason;
}

/** The invoice line that makes WHMCS charge the settlement's amount. */
export function invoiceLineOf(settlement: Settlement): {
  description: string;
  amount: Sen;
  isTaxed: boolean;
} {
  const { amount, addedRate, isTaxed } = settlement;
  const beforeTax = { amount, part: HUNDRED_PERCENT, whole: HUNDRED_PERCENT + addedRate };
  return {
    description: describeSettlement(settlement),
    amount: sumShares([beforeTax], 'nearest', ONE_SEN),
    isTaxed,
  };
}

export const describeUnsettled = ({ reason, from, priceBefore, price, unclear = '' }: Settlement): string =>
  `${reason}: from ${from} the monthly price in WHMCS is ${inYen(price)}, and it was ${inYen(priceBefore)}. ` +
  `${unclear} Nothing was invoiced or credited for it.`;
