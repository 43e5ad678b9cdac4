// Days are 'YYYY-MM-DD' in Japan, and instants are milliseconds.
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const dayOf = (instant) => new Date(+new Date(instant) + 9 * HOUR).toISOString().slice(0, 10);
export const instantOf = (day, hour = 0) => Date.parse(`${day}T00:00:00+09:00`) + hour * HOUR;
export const addDays = (day, count) => dayOf(instantOf(day) + count * DAY);
export const today = () => dayOf(Date.now());

export function firstOfMonth(day, monthsAhead = 0) {
  const [year, month] = day.split('-').map(Number);
  return new Date(Date.UTC(year, month - 1 + monthsAhead)).toISOString().slice(0, 10);
}

export const lastOfMonth = (day) => addDays(firstOfMonth(day, 1), -1);

/** The same day of another month, or that month's last. */
export function addMonths(day, count) {
  const first = firstOfMonth(day, count);
  return [first.slice(0, 8) + day.slice(8), lastOfMonth(first)].sort()[0];
}

/** The first instant from this one on at which staff are at their desks. */
export function inOfficeHours(instant) {
  const day = dayOf(instant);
  if (instant > instantOf(day, 18)) return instantOf(addDays(day, 1), 9) + (instant % HOUR);
  return instant < instantOf(day, 9) ? instantOf(day, 9) + (instant % HOUR) : instant;
}

/** An instant some days on. Some are moved to where a month turns, or to the cut-off day for cancelling. */
export function someDaysAfter(instant, least, most, random, edgeOdds = 0.25) {
  const plain = addDays(dayOf(instant), random.between(least, most));
  const edges = [lastOfMonth(plain), lastOfMonth(plain), firstOfMonth(plain, 1), `${plain.slice(0, 8)}26`];
  const edge = random.pick(edges);
  const day = random.chance(edgeOdds) && edge >= plain ? edge : plain;
  const minute = random.chance(0.15) ? random.between(23 * 60, 23 * 60 + 55) : random.between(5, 23 * 60);
  return instantOf(day) + minute * MINUTE;
}
