// Japan Post's postcode files. Parsing all 125,000 rows would slow the start, and as objects they would take
// several times the file's size. So the bytes are kept with an index, and a look-up parses its own rows.
import { isUtf8 } from 'node:buffer';
import { areasIn, type PostalArea } from '../domain/account/postcodes.ts';

export class PostcodeFileError extends Error {}

/** Takes a code as `100-0001`. */
export type FindAreas = (postcode: string) => PostalArea[];

const FIELD = '(?:"[^"]*(?:""[^"]*)*"|[^",]*)';

/** The pattern of a row, which captures its code. No byte of a kanji is a quote or a comma, in either encoding. */
const rowPattern = (before: number, after: number): RegExp =>
  new RegExp(`^(?:${FIELD},){${before}}("?)(\\d{7})\\1(?:,${FIELD}){${after}}$`);

/** Captures the names in a row that fits its pattern. Setting up a CSV parser would cost more than the rest of a look-up. */
const namesPattern = (before: number, count: number): RegExp =>
  new RegExp(`^(?:${FIELD},){${before}}${Array<string>(count).fill(`(${FIELD})`).join(',')}`);

const valueOf = (field: string): string =>
  field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field;

const LAYOUTS = [
  { file: 'utf_ken_all.csv', row: rowPattern(2, 12), names: namesPattern(6, 3) },
  { file: 'KEN_ALL_ROME.CSV', row: rowPattern(0, 6), names: namesPattern(1, 6) },
];

const WHAT_FITS =
  "Use Japan Post's utf_ken_all.csv (15 columns, the code third) or KEN_ALL_ROME.CSV (7 columns, the code first) " +
  'as it was downloaded, with no header. A spreadsheet drops the zeros that codes start with';

function encodingOf(bytes: Buffer): string {
  if (bytes.toString('latin1', 0, 2) === 'PK')
    throw new PostcodeFileError('it is an archive. Unzip it first');
  if (isUtf8(bytes)) return 'utf-8';
  const decoder = new TextDecoder('shift_jis', { fatal: true });
  const piece = 16 * 1024;
  try {
    for (let at = 0; at < bytes.length; at += piece)
      decoder.decode(bytes.subarray(at, at + piece), { stream: true });
  } catch {
    throw new PostcodeFileError(`it is in neither UTF-8 nor Shift_JIS. ${WHAT_FITS}`);
  }
  return 'shift_jis';
}

function endOfLine(bytes: Buffer, start: number): number {
  const end = bytes.indexOf(0x0a, start);
  return end < 0 ? bytes.length : end;
}

/** An entry of the index is a row's code and then its offset, in one number, so that entries sort by both. */
const OFFSETS = 2 ** 29;

function indexRows(bytes: Buffer) {
  const entries: number[] = [];
  let layout: (typeof LAYOUTS)[number] | undefined;
  let start = bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
  for (let line = 1; start < bytes.length; line++) {
    const end = endOfLine(bytes, start);
    const text = bytes.toString('latin1', start, bytes[end - 1] === 0x0d ? end - 1 : end);
    // Old Windows tools end a file with Ctrl-Z.
    if (text.trim() !== '' && text !== '\x1a') {
      layout ??= LAYOUTS.find(({ row }) => row.test(text));
      const code = layout?.row.exec(text)?.[2];
      if (!code)
        throw new PostcodeFileError(
          `line ${line} is not a row of ${layout?.file ?? 'a postcode file'}. ${WHAT_FITS}`,
        );
      entries.push(Number(code) * OFFSETS + start);
    }
    start = end + 1;
  }
  if (!layout) throw new PostcodeFileError(`it is empty. ${WHAT_FITS}`);
  return { layout, index: Float64Array.from(entries).sort() };
}

function countBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Checks every row, and throws a `PostcodeFileError` that says what to change. */
export function openPostcodes(bytes: Buffer): FindAreas {
  const encoding = encodingOf(bytes);
  const decoder = new TextDecoder(encoding);
  const { layout, index } = indexRows(bytes);

  function lineAt(start: number): string {
    const end = endOfLine(bytes, start);
    return encoding === 'utf-8'
      ? bytes.toString('utf8', start, end)
      : decoder.decode(bytes.subarray(start, end));
  }

  function rowOf(postcode: string, entry: number): PostalArea {
    const names = layout.names.exec(lineAt(entry % OFFSETS).trimEnd())?.slice(1) ?? [];
    const [state = '', city = '', town = '', stateRoma, cityRoma, townRoma] = names.map(valueOf);
    return { postcode, state, city, town, stateRoma, cityRoma, townRoma };
  }

  return (postcode) => {
    const first = Number(postcode.replace('-', '')) * OFFSETS;
    const rows: PostalArea[] = [];
    for (let at = countBelow(index, first); ; at++) {
      const entry = index[at] ?? Infinity;
      if (entry >= first + OFFSETS) return areasIn(rows);
      rows.push(rowOf(postcode, entry));
    }
  };
}
