export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

// Japan has no daylight saving time.
const TOKYO_OFFSET = 9 * HOUR;

/** The `YYYY-MM-DD` date in Japan at an instant. */
export function tokyoDate(instant: number): string {
  return new Date(instant + TOKYO_OFFSET).toISOString().slice(0, 10);
}

/** An instant as a provider in Japan logs it, such as `2026-04-01 09:30:00 JST`. */
export const tokyoTime = (instant: number): string =>
  `${new Date(instant + TOKYO_OFFSET).toISOString().slice(0, 19).replace('T', ' ')} JST`;
