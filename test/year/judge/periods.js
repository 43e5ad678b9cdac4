// WHMCS sets a service's billing periods. A day costs the monthly price over the days of its period.
import { covers, dayOf, firstOfMonth, firstOfNextMonth, monthsOn } from './days.js';
import { isVoid } from './invoices.js';

/** The first day that WHMCS has yet to invoice. */
export const firstUninvoicedDay = ({ service, lines, prepaid, gifts, from }) =>
  Math.max(
    service ? dayOf(service.nextduedate) : from,
    ...[...lines.filter(({ invoice }) => !isVoid(invoice)), ...prepaid, ...gifts].map(({ until }) => until),
  );

/** Under prorata billing, a first line bills a part of a calendar month. */
function periodOfLine({ from, until }, day) {
  const isByCalendar = until === firstOfMonth(until);
  return isByCalendar ? { from: firstOfMonth(day), until: firstOfNextMonth(day) } : { from, until };
}

function periodAfter(from, day) {
  const until = monthsOn(from, 1);
  return day < until ? { from, until } : periodAfter(until, day);
}

function periodBefore(until, day) {
  const from = monthsOn(until, -1);
  return day >= from ? { from, until } : periodBefore(from, day);
}

export function periodOf(item, day) {
  const lines = item.lines.filter((line) => covers(line, day));
  const line = lines.find(({ invoice }) => !isVoid(invoice)) ?? lines[0];
  if (line) return periodOfLine(line, day);
  const paid = item.prepaid.find((days) => covers(days, day));
  if (paid) return periodBefore(paid.until, day);
  const open = firstUninvoicedDay(item);
  if (day >= open) return periodAfter(open, day);
  // An option has its plan's periods until it first renews.
  const isBeforeFirstLine = item.lines.every(({ from }) => from > day);
  if (item.plan && item.prepaid.length === 0 && isBeforeFirstLine) return periodOf(item.plan, day);
  return periodBefore(item.lines.find(({ from }) => from > day)?.from ?? open, day);
}
