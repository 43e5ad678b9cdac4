// When a service's monthly price changes, each day is owed at the price that the service had on it. A settlement is
// the sum, over the days, of what is owed less what WHMCS has invoiced or will invoice.
import { isBilledInYen, type Invoice } from '../billing.ts';
import {
  cycleAround,
  cycleOfLine,
  firstUninvoicedDay,
  isOpen,
  isWaived,
  linesOf,
  linesOn,
  monthlyAmountOf,
  type ServiceLine,
} from './invoiced-days.ts';
import { add, larger, ONE_SEN, subtract, sumShares, ZERO, type Sen, type Share } from './money.ts';
import { obstacleTo } from './obstacles.ts';
import { addDays, daysIn, eachDay, includes, type Period } from './periods.ts';
import type { Adjustment, Books, Outcome, PriceChange, Settlement, Taxation } from './price-change.ts';
import { HUNDRED_PERCENT, type TaxRate } from './tax.ts';

export const NOTHING: Outcome = { adjustments: [], amount: ZERO, isTaxed: false, addedRate: 0 };

const unclear = (why: string): Outcome => ({ ...NOTHING, unclear: why });

const earliest = (...days: string[]): string => days.reduce((a, b) => (a < b ? a : b));
const latest = (...days: string[]): string => days.reduce((a, b) => (a > b ? a : b));

export function taxationOf({ invoice, isTaxed }: ServiceLine): Taxation {
  const isAdded = isTaxed && invoice.amountSen > add(...invoice.items.map(({ amountSen }) => amountSen));
  return { isTaxed, addedRate: isAdded ? invoice.taxRate : 0 };
}

/** What some days of a line cost at a monthly price. */
export const sharesOf = (amount: Sen, days: Period, line: Period): Share[] =>
  eachDay(days).map((day) => ({ amount, part: 1, whole: daysIn(cycleOfLine(day, line)) }));

export const withAddedTax = ({ amount, part, whole }: Share, addedRate: TaxRate): Share => ({
  amount,
  part: part * (HUNDRED_PERCENT + addedRate),
  whole: whole * HUNDRED_PERCENT,
});

const exactSum = ({ adjustments, addedRate }: Omit<Outcome, 'amount'>): Share[] =>
  adjustments.map((days) =>
    withAddedTax({ amount: days.difference, part: daysIn(days), whole: days.cycleDays }, addedRate),
  );

/** The part of a monthly price that a one-time promotion paid. It is never given back as credit. */
function giftOf({ period, amount, promo }: ServiceLine, price: Sen): Sen {
  const cost = sumShares(sharesOf(price, period, period), 'nearest', ONE_SEN);
  const gift = subtract(cost, amount, promo);
  if (promo === 0 || gift <= 0) return ZERO;
  return sumShares([{ amount: price, part: gift, whole: cost }], 'up', ONE_SEN);
}

/** The days between a service's end and its restoration, which are not owed. */
function daysOff({ kind, from }: PriceChange, earlier: Settlement[]): Period | undefined {
  const end = earlier.at(-1);
  return kind === 'restore' && end?.kind === 'end' ? { from: end.from, to: addDays(from, -1) } : undefined;
}

/** For a day that no settlement has touched, and no line tells. Staff may have changed the price since the order. */
function priceBilledOn(
  day: string,
  change: PriceChange,
  line: ServiceLine | undefined,
  earlier: Settlement[],
): Sen {
  const start = earlier.find(({ kind, from }) => kind === 'start' && line && includes(line.period, from));
  return (start ?? earlier.find(({ kind, from }) => kind !== 'start' && from > day) ?? change).priceBefore;
}

interface DayFacts {
  invoices: Invoice[];
  earlier: Settlement[];
  nextDueDate: string;
  /** The first day that has no invoice. It is after the due date while an invoice is unpaid. */
  open: string;
}

function adjustmentOn(
  day: string,
  change: PriceChange,
  line: ServiceLine | undefined,
  { invoices, earlier, nextDueDate, open }: DayFacts,
): Adjustment | undefined {
  const isChanged = day >= change.from;
  const isInvoiced = line !== undefined || day < nextDueDate;
  const wasWaived = line !== undefined && isWaived(line.invoice);
  const before = earlier.flatMap(({ adjustments }) => adjustments).filter((days) => includes(days, day));
  const last = before.at(-1);
  const off = daysOff(change, earlier);
  const isOff = off !== undefined && includes(off, day);
  const isTakenBack = change.kind === 'restore' && (last !== undefined || (isOff && line !== undefined));
  if (isInvoiced && !isChanged && !isTakenBack) return undefined;

  const settled = add(...before.map(({ difference }) => difference));
  // Days that staff have waived stay free. Those that an end cancelled are billed by settlements after a restoration.
  const isBilledAnew = change.kind === 'restore' || (settled > 0 && settled === last?.owed);
  if (wasWaived && !(isChanged && (change.kind === 'end' || isBilledAnew))) return undefined;
  const priceThen = last ? subtract(last.owed, settled) : priceBilledOn(day, change, line, earlier);
  const billed = isInvoiced ? ((line && monthlyAmountOf(line)) ?? priceThen) : change.price;
  const gift = line && !wasWaived ? giftOf(line, billed) : ZERO;
  const owed = isChanged ? larger(change.price, gift) : (last?.owed ?? (isOff ? ZERO : change.priceBefore));
  const cycle = line
    ? cycleOfLine(day, line.period)
    : cycleAround(day, day < open ? nextDueDate : open, invoices);
  return {
    from: day,
    to: day,
    cycleDays: last?.cycleDays ?? daysIn(cycle),
    owed,
    difference: subtract(owed, wasWaived ? ZERO : billed, settled),
  };
}

function joinAlike(days: Adjustment[]): Adjustment[] {
  const joined: Adjustment[] = [];
  for (const day of days) {
    const last = joined.at(-1);
    const isAlike = (['cycleDays', 'owed', 'difference'] as const).every((key) => last?.[key] === day[key]);
    if (last && isAlike && addDays(last.to, 1) === day.from) last.to = day.to;
    else joined.push({ ...day });
  }
  return joined;
}

const openInvoicesOf = (serviceId: number, invoices: Invoice[]): string =>
  invoices
    .filter((invoice) => isOpen(invoice) && invoice.items.some(({ relatedId }) => relatedId === serviceId))
    .map(({ id }) => id)
    .join(', ');

/**
 * What a change comes to, after the service's `earlier` settlements. Each invoice that is still to come is taken to
 * bill the new price.
 */
export function settlementOf(change: PriceChange, books: Books, earlier: Settlement[]): Outcome {
  const { invoices } = books;
  const service = books.services.find(({ id }) => id === change.serviceId);
  if (change.priceBefore === 0 && change.price === 0) return NOTHING;
  if (!service) return unclear('The client no longer has the service.');
  if (!isBilledInYen(books)) return unclear('The client is not billed in yen.');
  const { billingCycle, nextDueDate } = service;
  if (billingCycle !== 'Monthly') return unclear(`The service's billing cycle is ${billingCycle}.`);
  if (!nextDueDate) return unclear('The service has no next due date.');
  const lines = linesOf(service, invoices);
  if (!lines)
    return unclear(
      `These invoices do not say which days they bill: ${openInvoicesOf(service.id, invoices)}.`,
    );

  const open = firstUninvoicedDay(nextDueDate, lines);
  const settledDays = earlier.flatMap(({ adjustments }) => adjustments);
  const reversed = change.kind === 'restore' ? (earlier.at(-1)?.adjustments ?? []) : [];
  const off = daysOff(change, earlier);
  // WHMCS may have renewed a restored service before Kaitsu has heard of it.
  const renewed = lines.filter(({ invoice, period }) => off && !isWaived(invoice) && period.from >= off.from);
  const days = eachDay({
    from: earliest(
      change.from,
      open,
      ...[...reversed, ...renewed.map(({ period }) => period)].map(({ from }) => from),
    ),
    to: latest(addDays(latest(change.from, open), -1), ...settledDays.map(({ to }) => to)),
  });
  const why = obstacleTo(change, { ...books, days, lines, earlier, nextDueDate });
  if (why) return { ...unclear(why), unclearTo: days.at(-1) };

  const newest = lines.at(-1);
  const facts = { invoices, earlier, nextDueDate, open };
  const outcome = {
    ...(newest ? taxationOf(newest) : books.taxation),
    adjustments: joinAlike(
      days.flatMap((day) => adjustmentOn(day, change, linesOn(day, lines)[0], facts) ?? []),
    ),
  };
  // The running total is what is rounded, so no number of changes adds up to a yen of error.
  const carried = earlier.filter(({ kind }) => kind !== 'start');
  const total = sumShares([...carried, outcome].flatMap(exactSum), 'down');
  return { ...outcome, amount: subtract(total, ...carried.map(({ amount }) => amount)) };
}
