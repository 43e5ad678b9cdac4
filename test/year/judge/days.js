// A day is its number since 1970, so that a span of days is `until - from`.
export const DAY_MS = 24 * 60 * 60 * 1000;

export const dayOf = (date) => Date.parse(date) / DAY_MS;

export const dateOf = (day) => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** The same day of another month, or that month's last. */
export function monthsOn(day, months) {
  const [year, month, date] = dateOf(day).split('-').map(Number);
  return Math.min(Date.UTC(year, month - 1 + months, date), Date.UTC(year, month + months, 0)) / DAY_MS;
}

export const firstOfMonth = (day) => day + 1 - Number(dateOf(day).slice(8));

export const firstOfNextMonth = (day) => monthsOn(firstOfMonth(day), 1);

export const covers = ({ from, until }, day) => from <= day && day < until;
