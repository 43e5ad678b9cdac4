// An amount is a whole number of parts of a yen. A hundredth of a yen, with 10% on top, over a period of 28, 29, 30
// or 31 days is a whole number of them, so no sum is ever rounded unless a rule says so.
export const YEN = 1000 * 377_580;

export const fromYen = (yen) => Math.round(yen * 1000) * (YEN / 1000);

export const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

export function divide(amount, divisor) {
  if (amount % divisor !== 0) throw new RangeError(`${amount} is no multiple of ${divisor}`);
  return amount / divisor;
}

/** Down to whole yen, which favours the customer on a charge and a credit alike. */
export const roundDown = (amount) => amount - (((amount % YEN) + YEN) % YEN);

export const inYen = (amount) => `¥${Number((amount / YEN).toFixed(2))}`;

/** What the customer pays for one yen on an invoice line. */
export const costOfOneYen = (tax) => (tax === 'exclusive' ? fromYen(1.1) : YEN);

/** What the customer pays for an amount that WHMCS holds. */
export const costOf = (held, tax) => Math.round(held * 100) * (costOfOneYen(tax) / 100);

/** A list price, less the percentage by which `given` was below `list`. WHMCS holds it in whole yen. */
export function discounted(price, { given, list }, tax) {
  const step = BigInt(costOfOneYen(tax));
  return Number(((BigInt(price) * BigInt(given)) / (BigInt(list) * step)) * step);
}
