import { HOUR, MINUTE, tokyoDate } from '../time.ts';

/** The instant at which a `YYYY-MM-DD` date begins in Japan. */
export const tokyoMidnight = (date: string): number => Date.parse(`${date}T00:00:00+09:00`);

function monthStart(now: number, monthsAhead: number): number {
  const [year = 0, month = 0] = tokyoDate(now).split('-').map(Number);
  return tokyoMidnight(new Date(Date.UTC(year, month - 1 + monthsAhead)).toISOString().slice(0, 10));
}

export const firstOfNextMonth = (now: number): number => monthStart(now, 1);

/** Freebit takes up to this long to end a line, which must not run into another month. */
const ENDING_TIME = 10 * MINUTE;

/** The end of this month, or of the next once the cut-off day has passed. */
export function cancellationTime(now: number, cutoffDay: number): number {
  const day = Number(tokyoDate(now).slice(8));
  return monthStart(now, day > cutoffDay ? 2 : 1) - ENDING_TIME;
}

const NIGHT = 6 * HOUR;

/** No provider says when a service or a line ended. What the audit finds at night is taken to be of the day before. */
export const dayOfNews = (seenAt: number): string => tokyoDate(seenAt - NIGHT);

/** The last day of a line that ends at an instant. One that ends at midnight has nothing of the new day. */
export const lastDayOf = (endsAt: number): string => tokyoDate(endsAt - 1);
