// Whether what WHMCS stored and invoiced for an order is what the customer was shown.
import { taxOnTop, type Invoice, type Service } from '../billing.ts';
import type { BillableItem } from '../orders/order.ts';
import { isGroupDiscount } from './invoiced-days.ts';
import { add, inYen, ONE_YEN, subtract, sumShares, ZERO, type Sen } from './money.ts';
import { byCalendarMonth, daysIn, monthOf, periodsIn } from './periods.ts';
import { discounted, type Promotion } from './promotions.ts';
import { billedPrice, rateAddedByWhmcs, withTax, type Tax } from './tax.ts';

/** One unit of an Order's item, and the service that WHMCS made of it. */
export interface OrderLine {
  item: BillableItem;
  service: Service;
}

export interface StoredOrder {
  lines: OrderLine[];
  invoice?: Invoice;
  tax: Tax;
  isTaxExempt: boolean;
  /** The promotion that WHMCS applied. `unknown` if the API role may not look it up. */
  promotion?: Promotion | 'unknown';
}

/** What an amount may be. It is a single amount wherever Kaitsu can work WHMCS's sum out. */
interface Range {
  least: Sen;
  most: Sen;
}

const exactly = (amount: Sen): Range => ({ least: amount, most: amount });

const isWithin = (amount: Sen, { least, most }: Range): boolean => least <= amount && amount <= most;

/** WHMCS may round a discount to whole yen, either way. */
const UNDER_A_YEN = subtract(ONE_YEN, 1 as Sen);

function afterPromotion(price: Sen, { item }: OrderLine, promotion: StoredOrder['promotion']): Range {
  if (promotion === 'unknown') return { least: ZERO, most: price };
  if (!promotion?.productIds.includes(item.whmcsProductId)) return exactly(price);
  const lowered = discounted(price, promotion);
  if (lowered === undefined) return { least: ZERO, most: price };
  return {
    least: subtract(lowered, UNDER_A_YEN),
    most: promotion.appliesOnce ? price : add(lowered, UNDER_A_YEN),
  };
}

/** Where prices include tax, WHMCS may take it off those of an exempt client. */
const forClient = (range: Range, { isTaxExempt }: StoredOrder): Range =>
  isTaxExempt ? { ...range, least: ZERO } : range;

function serviceDifferences(line: OrderLine, order: StoredOrder): string[] {
  const { item, service } = line;
  const price = billedPrice(item.price, order.tax);
  const cycle = service.billingCycle.replace(/\W/g, '').toLowerCase();
  if (price > 0 && cycle !== item.billingCycle.toLowerCase())
    return [`${service.productName} is billed ${service.billingCycle}, not ${item.billingCycle}.`];
  if (item.billingCycle === 'Onetime') return [];
  const isLasting = order.promotion === 'unknown' || order.promotion?.isRecurring;
  const allowed = forClient(isLasting ? afterPromotion(price, line, order.promotion) : exactly(price), order);
  return isWithin(service.recurringSen, allowed)
    ? []
    : [`${service.productName} renews at ${inYen(service.recurringSen)}, where ${inYen(price)} was sent.`];
}

/** What prorata billing asks for a first period that is not a month. How WHMCS counts its days is not documented. */
function partPeriodAmount(price: Sen, { item, service }: OrderLine, { items }: Invoice): Sen | undefined {
  const billed = items.find(({ type, relatedId }) => type === 'Hosting' && relatedId === service.id);
  if (!billed || billed.amountSen === price || item.billingCycle !== 'Monthly') return undefined;
  const aDay = sumShares([{ amount: price, part: 1, whole: 28 }], 'up');
  const periods = periodsIn(billed.description);
  const fits = periods.some(
    (period) =>
      daysIn(period) !== daysIn(monthOf(period.from)) &&
      Math.abs(billed.amountSen - sumShares(byCalendarMonth(price, period), 'nearest')) <= aDay,
  );
  return fits || (periods.length === 0 && billed.amountSen < price) ? billed.amountSen : undefined;
}

function firstCharge(line: OrderLine, order: StoredOrder): Range {
  const price = billedPrice(line.item.price, order.tax);
  const part = order.invoice && partPeriodAmount(price, line, order.invoice);
  if (part === undefined) return forClient(afterPromotion(price, line, order.promotion), order);
  // Nor is it documented how a promotion is spread over such a period.
  return forClient(order.promotion ? { least: ZERO, most: part } : exactly(part), order);
}

function lineDifferences(order: StoredOrder): string[] {
  const charges = order.lines.map((line) => firstCharge(line, order));
  const allowed = {
    least: add(...charges.map(({ least }) => least)),
    most: add(...charges.map(({ most }) => most)),
  };
  // A discount for the client's group is staff's own doing.
  const items = order.invoice?.items.filter((item) => !isGroupDiscount(item)) ?? [];
  const sum = add(...items.map(({ amountSen }) => amountSen));
  return isWithin(sum, allowed)
    ? []
    : [`The invoice's lines come to ${inYen(sum)}, not ${inYen(allowed.most)}.`];
}

function taxDifferences(order: StoredOrder): string[] {
  const { invoice } = order;
  if (!invoice || addsUnshownTax(order)) return [];
  const rate = rateAddedByWhmcs(order.tax);
  const sum = add(...invoice.items.map(({ amountSen }) => amountSen));
  const due = rate > 0 ? withTax(sum, rate) : sum;
  // Tax may be rounded on each line.
  const slack = (rate > 0 ? UNDER_A_YEN * invoice.items.length : 0) as Sen;
  return isWithin(invoice.amountSen, forClient({ least: subtract(due, slack), most: add(due, slack) }, order))
    ? []
    : [`With tax the invoice comes to ${inYen(invoice.amountSen)}, not ${inYen(due)}.`];
}

/** WHMCS adds tax to prices that Kaitsu shows as they are. Orders have always gone on so, and still do. */
export const addsUnshownTax = ({ invoice, tax }: StoredOrder): boolean =>
  invoice !== undefined && tax.priceBookRate === 0 && taxOnTop(invoice) > 0;

/** Each difference that must stop the order, in a sentence for staff. */
export const priceDifferences = (order: StoredOrder): string[] => [
  ...order.lines.flatMap((line) => serviceDifferences(line, order)),
  ...lineDifferences(order),
  ...taxDifferences(order),
];
