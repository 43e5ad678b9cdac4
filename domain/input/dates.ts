import { tokyoDate } from '../time.ts';
import { foldDashes, typed } from './fold.ts';

const ERAS = [
  { names: ['大正', 'T'], start: '1912-07-30' },
  { names: ['昭和', 'S'], start: '1926-12-25' },
  { names: ['平成', 'H'], start: '1989-01-08' },
  { names: ['令和', 'R'], start: '2019-05-01' },
];

function onCalendar(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

function parseWesternDate(text: string): string | undefined {
  const parts = /^(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  return parts ? onCalendar(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
}

function parseEraDate(text: string): string | undefined {
  const [, name = '', year, month, day] =
    /^(\D+?)(元|\d\d?)[-/.年](\d\d?)[-/.月](\d\d?)日?$/.exec(text) ?? [];
  const index = ERAS.findIndex(({ names }) => names.includes(name.toUpperCase()));
  const start = ERAS[index]?.start;
  if (!start) return undefined;
  const date = onCalendar(
    parseInt(start) + (year === '元' ? 1 : Number(year)) - 1,
    Number(month),
    Number(day),
  );
  const nextStart = ERAS[index + 1]?.start;
  return date && date >= start && (!nextStart || date < nextStart) ? date : undefined;
}

function parseDate(raw: string): string | undefined {
  const text = foldDashes(raw).replace(/\s*(\D)\s*/g, '$1');
  return parseWesternDate(text) ?? parseEraDate(text);
}

export const calendarDate = typed('Must be a real date with the year first, such as 2027-01-31', parseDate);

const TIME_OF_DAY =
  /^(.+?)(?:T|\s+|(?<=日))(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?\s*(?:(Z)|JST|([+-]\d\d):?(\d\d)?)?$/;

/** In Japan's time unless it has an offset. A date alone is its midnight. */
function parseInstant(raw: string): number | undefined {
  const text = foldDashes(raw).toUpperCase();
  const [, day = text, hour = '0', minute = '00', seconds = '', utc, hours = '+09', minutes = '00'] =
    TIME_OF_DAY.exec(text) ?? [];
  const date = parseDate(day);
  const offset = utc ?? `${hours}:${minutes}`;
  const time = date ? Date.parse(`${date}T${hour.padStart(2, '0')}:${minute}${seconds}${offset}`) : NaN;
  return Number.isNaN(time) ? undefined : time;
}

export const instant = typed(
  "Must be a date or a time, such as 2027-01-31 or 2027-01-31T09:00+09:00. With no offset it is Japan's",
  (raw) => {
    const time = parseInstant(raw);
    return time === undefined ? undefined : new Date(time).toISOString();
  },
);

export const dateOfBirth = typed('Must be a past date with the year first, such as 1990-01-31', (raw) => {
  const date = parseDate(raw);
  return date && date >= '1900-01-01' && date <= tokyoDate(Date.now()) ? date : undefined;
});
