import { DAY } from '../time.ts';
import type { Sen, Share } from './money.ts';

/** Both days are included, as `YYYY-MM-DD`. */
export interface Period {
  from: string;
  to: string;
}

const toDate = (instant: number): string => new Date(instant).toISOString().slice(0, 10);

export const addDays = (date: string, days: number): string => toDate(Date.parse(date) + days * DAY);

/** The same day of another month, or that month's last. */
export function addMonths(date: string, months: number): string {
  const [year = 0, month = 0, day = 0] = date.split('-').map(Number);
  return toDate(Math.min(Date.UTC(year, month - 1 + months, day), Date.UTC(year, month + months, 0)));
}

export const includes = ({ from, to }: Period, day: string): boolean => from <= day && day <= to;

export const eachDay = (period: Period): string[] =>
  Array.from({ length: Math.max(daysIn(period), 0) }, (_, days) => addDays(period.from, days));

export const startOfNextMonth = (date: string): string => addDays(monthOf(date).to, 1);

export const daysIn = ({ from, to }: Period): number => (Date.parse(to) - Date.parse(from)) / DAY + 1;

export const monthOf = (date: string): Period => ({
  from: `${date.slice(0, 8)}01`,
  to: toDate(Date.UTC(Number(date.slice(0, 4)), Number(date.slice(5, 7)), 0)),
});

/** A monthly price over a period: one share for each calendar month that it touches. */
export function byCalendarMonth(amount: Sen, { from, to }: Period): Share[] {
  if (from > to) return [];
  const month = monthOf(from);
  const part = daysIn({ from, to: to < month.to ? to : month.to });
  return [
    { amount, part, whole: daysIn(month) },
    ...byCalendarMonth(amount, { from: addDays(month.to, 1), to }),
  ];
}

const DATE = String.raw`(\d{1,4})[-./](\d{1,2})[-./](\d{1,4})`;
const WRITTEN_PERIOD = new RegExp(String.raw`\(${DATE} - ${DATE}\)`);

/** Where the year, month and day stand in each of WHMCS's date formats. */
const FORMATS = [
  [2, 1, 0],
  [2, 0, 1],
  [0, 1, 2],
];

function readDate(parts: string[], format: number[]): string | undefined {
  const date = format.map((place) => parts[place]?.padStart(2, '0')).join('-');
  const instant = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : NaN;
  return Number.isFinite(instant) && toDate(instant) === date ? date : undefined;
}

/**
 * The periods that an invoice line's text can mean. The API does not tell the site's date format, so
 * `(01/02/2031 - 03/04/2031)` has two readings, and the caller picks the one that fits the service.
 */
export function periodsIn(description: string): Period[] {
  const parts = WRITTEN_PERIOD.exec(description)?.slice(1) ?? [];
  return FORMATS.flatMap((format) => {
    const [from, to] = [readDate(parts.slice(0, 3), format), readDate(parts.slice(3), format)];
    return from && to && from <= to ? [{ from, to }] : [];
  });
}
