const DAY_MS = 24 * 60 * 60 * 1000;

const toDate = (instant: number): string => new Date(instant).toISOString().slice(0, 10);

export const daysAfter = (date: string, days: number): string => toDate(Date.parse(date) + days * DAY_MS);

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY_MS;

/** The same day of a later month, or that month's last. */
export function monthsAfter(date: string, months: number): string {
  const [year = 0, month = 0, day = 0] = date.split('-').map(Number);
  return toDate(Math.min(Date.UTC(year, month - 1 + months, day), Date.UTC(year, month + months, 0)));
}

export const firstOfMonth = (date: string): string => `${date.slice(0, 8)}01`;
