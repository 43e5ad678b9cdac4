import { calendarDate } from '../input/dates.ts';
import { foldDashes } from '../input/fold.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../time.ts';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME =
  /[ t](\d\d?)[:時](\d\d)分?(?::?(\d\d(?:[.,]\d+)?)秒?)? ?([ap]m)? ?(z|utc|gmt|jst)? ?(?:([+-])(\d\d):?(\d\d)?)?$/;
const EXCEL_DAY_ZERO = Date.UTC(1899, 11, 30);

type Reading<T> = T | 'ambiguous' | undefined;

const onCalendar = (text: string): string | undefined => calendarDate.safeParse(text).data;
const fullYear = (year = ''): string => year.padStart(4, '20');

function readNamedMonth(text: string): string | undefined {
  const [, dayBefore, name = '', dayAfter, year] =
    /^(?:[a-z]+,? (?=\d\d? [a-z]|[a-z]))?(?:(\d\d?)[ -])?([a-z]{3})[a-z]*\.?(?: (\d\d?),?)?[ -](\d{4}|\d\d)$/.exec(
      text,
    ) ?? [];
  return onCalendar(`${fullYear(year)}-${MONTHS.indexOf(name) + 1}-${dayBefore ?? dayAfter}`);
}

function readDate(text: string): Reading<string> {
  if (/^\d\d?([-/.])\d\d?\1\d\d$/.test(text)) return 'ambiguous';
  const [, first, mark, second, year] = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/.exec(text) ?? [];
  if (!year) return onCalendar(text) ?? readNamedMonth(text);

  const dayFirst = onCalendar(`${year}-${second}-${first}`);
  // No country writes the month first with dots.
  const monthFirst = mark === '.' ? undefined : onCalendar(`${year}-${first}-${second}`);
  return dayFirst && monthFirst && dayFirst !== monthFirst ? 'ambiguous' : (dayFirst ?? monthFirst);
}

/** Milliseconds after midnight in UTC. */
function readTime([, hours, minutes, seconds = '0', half, zone, sign, ...offset]: string[]):
  number | undefined {
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const second = Number(seconds.replace(',', '.'));
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || second >= 60) return undefined;
  const [zoneHours = zone === 'jst' ? '9' : '0', zoneMinutes = '0'] = offset;
  const ahead = (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE) * (sign === '-' ? -1 : 1);
  return hour * HOUR + Number(minutes) * MINUTE + Math.round(second * SECOND) - ahead;
}

/** A date or a time as a database or a spreadsheet writes it. With no zone it is UTC, as Postgres keeps it. */
export function readInstant(raw: string): Reading<Date> {
  const text = foldDashes(raw).toLowerCase().replace(/\s+/g, ' ');
  if (/^[3-6]\d{4}(\.\d+)?$/.test(text))
    return new Date(EXCEL_DAY_ZERO + Math.round((Number(text) * DAY) / SECOND) * SECOND);

  const clock = TIME.exec(text);
  const date = readDate(text.slice(0, clock?.index).replace(/,$/, ''));
  if (date === undefined || date === 'ambiguous') return date;
  const time = clock ? readTime(clock) : 0;
  return time === undefined ? undefined : new Date(Date.parse(date) + time);
}
