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

const renewalCancelled: Check = ({ kind }, facts) => {
  const waived = kind === 'restore' ? invoicesFor(facts).find(isWaived) : undefined;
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

const CHECKS = [billedTwice, arrears, renewalCancelled, groupDiscount, settlementWaived, freeDays];

export const obstacleTo = (change: PriceChange, facts: Facts): string | undefined =>
  CHECKS.map((check) => check(change, facts)).find((why) => typeof why === 'string');
