// Where a change's sum cannot be worked out with certainty, staff do it.
import type { Invoice } from '../billing.ts';
import { firstUninvoicedDay, isGroupDiscount, isWaived, linesOn, type ServiceLine } from './invoiced-days.ts';
import { daysIn, includes } from './periods.ts';
import type { Books, PriceChange, Settlement } from './price-change.ts';

/** More owed days than this without an invoice are arrears, which staff should see before a card is charged. */
const MOST_UNINVOICED_DAYS = 62;

interface Facts extends Books {
  /** Those that the change may bear on. */
  days: string[];
  lines: ServiceLine[];
  earlier: Settlement[];
  nextDueDate: string;
}

type Check = (change: PriceChange, facts: Facts) => string | undefined | false;

const invoicesFor = ({ days, lines }: Facts): Invoice[] =>
  days.flatMap((day) => linesOn(day, lines)).map(({ invoice }) => invoice);

const billedTwice: Check = (_, { days, lines }) => {
  const day = days.find((each) => linesOn(each, lines).length > 1);
  return day && `Two invoices bill ${day}.`;
};

const arrears: Check = ({ from }, { lines, nextDueDate }) => {
  const open = firstUninvoicedDay(nextDueDate, lines);
  return (
    daysIn({ from: open, to: from }) - 1 > MOST_UNINVOICED_DAYS && `Nothing has been invoiced since ${open}.`
  );
};

/** A renewal that the end itself cancelled is no obstacle: the settlement bills its days. */
const renewalCancelled: Check = ({ kind }, { days, lines, earlier }) => {
  if (kind !== 'restore') return undefined;
  const endedFrom = earlier.at(-1)?.from ?? '';
  const waived = days
    .flatMap((day) => linesOn(day, lines))
    .find(
      ({ invoice, period }) =>
        invoice.status === 'Refunded' || (isWaived(invoice) && period.from < endedFrom),
    )?.invoice;
  return waived && `Invoice ${waived.id} is ${waived.status}, and WHMCS does not bill its days again.`;
};

const groupDiscount: Check = (_, facts) => {
  const shared = invoicesFor(facts).find(
    (invoice) => !isWaived(invoice) && invoice.items.some(isGroupDiscount),
  );
  return shared && `Invoice ${shared.id} has a discount for the client's group.`;
};

const settlementWaived: Check = ({ from }, { invoices, earlier }) => {
  const charges = earlier.filter(
    ({ amount, adjustments }) => amount > 0 && adjustments.some(({ to }) => to >= from),
  );
  const waived = invoices
    .filter(isWaived)
    .find(({ items }) =>
      items.some(({ description }) => charges.some(({ reason }) => description.startsWith(reason))),
    );
  return waived && `Invoice ${waived.id} settled some of these days, and is ${waived.status}.`;
};

/** A service with no line at all was paid for elsewhere. Time after its last line was given for nothing. */
const freeDays: Check = ({ from, price, priceBefore }, { days, lines, earlier, nextDueDate, isForecast }) => {
  const isFree = (day: string): boolean =>
    day >= from &&
    day < nextDueDate &&
    lines.every(({ period }) => period.to < day) &&
    !earlier.some(({ adjustments }) => adjustments.some((settled) => includes(settled, day)));
  const day = !isForecast && price < priceBefore && lines.length > 0 && days.find(isFree);
  return day && `No invoice bills ${day}, though the next due date is ${nextDueDate}.`;
};

const longAgo: Check = ({ from }, { completeFrom }) =>
  from < completeFrom && 'That is too long ago for Kaitsu to settle.';

const mispriced: Check = ({ serviceId }, { mispricedIds }) =>
  mispricedIds?.includes(serviceId) &&
  'That earlier price is in doubt, and so is any invoice that has billed it.';

/** Kaitsu does not know what staff made of them. */
const leftToStaff: Check = ({ from }, { earlier }) => {
  const left = earlier.find(({ unclearTo }) => unclearTo !== undefined && from <= unclearTo);
  return left && `Some of these days were left to staff before: ${left.reason}.`;
};

const CHECKS = [
  longAgo,
  mispriced,
  billedTwice,
  arrears,
  renewalCancelled,
  groupDiscount,
  settlementWaived,
  freeDays,
  leftToStaff,
];

export const obstacleTo = (change: PriceChange, facts: Facts): string | undefined =>
  CHECKS.map((check) => check(change, facts)).find((why) => typeof why === 'string');
