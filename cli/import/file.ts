import { parse } from 'csv-parse';
import { readUserRow, REQUIRED_COLUMNS, type SkippedRow, type UserRow } from '../../domain/import/row.ts';
import { columnsNamed, findHeader, type Header } from './header.ts';
import { decoded } from './text.ts';

/** Keeps a quote that is never closed from drawing the rest of the file into memory. */
const LONGEST_ROW = 1024 * 1024;
/** An empty row, a comment, or what psql prints around a table. */
const NOT_A_USER = /^(|#[^@]*|[-+]+|\(\d+ ?(rows?|行)\)|\\\.)$/;

interface CsvRecord {
  line: number;
  lastLine: number;
  cells: string[];
}

/** The parser's own errors quote the file, so none of them is passed on. */
async function* records(
  pieces: AsyncIterable<string>,
  { line, delimiter }: Header,
): AsyncGenerator<CsvRecord | SkippedRow> {
  const parsed: CsvRecord[] = [];
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    ltrim: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LONGEST_ROW,
    // Taken here, since a stream that fails drops the records that it still holds.
    on_record(cells) {
      const lastLine = line + (cells.join().match(/\r\n?|\n/g)?.length ?? 0);
      parsed.push({ line, lastLine, cells });
      line = lastLine + 1;
      return null;
    },
  }).on('error', () => undefined);

  let failure: unknown;
  for await (const piece of pieces) {
    failure = await new Promise((resolve) => parser.write(piece, resolve));
    yield* parsed.splice(0);
    if (failure) break;
  }
  failure ??= await new Promise((resolve) => parser.end(resolve));
  yield* parsed;
  if (failure) yield { line, problem: 'A quote is never closed, so the rest of the file was not read.' };
}

/** An argon2 hash holds two commas, and a file that was written by hand may not quote it. */
function withWholeHash(cells: string[], { columns }: Header): string[] {
  const at = columns.indexOf('password_hash');
  const hash = cells.slice(at, at + 3).join();
  const isSplit = /^\$argon2[^,]*,[mtp]=\d+,[mtp]=\d+\$[^,]*$/.test(hash) && !cells[at]?.includes(',');
  return isSplit ? [...cells.slice(0, at), hash, ...cells.slice(at + 3)] : cells;
}

function readRecord({ line, cells: given }: CsvRecord, header: Header): UserRow | SkippedRow {
  const { columns } = header;
  const cells = withWholeHash(given, header);
  const isShort = REQUIRED_COLUMNS.some((column) => columns.indexOf(column) >= cells.length);
  if (isShort || cells.slice(columns.length).some((cell) => cell.trim()))
    return { line, problem: `The header has ${columns.length} cells, and this row has ${cells.length}.` };
  return readUserRow(line, (column) => cells[columns.indexOf(column)]);
}

/** Streams the users of a CSV file, as a database, a spreadsheet or a person saved it. */
export async function* readUsers(
  bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<UserRow | SkippedRow> {
  const text = decoded(bytes);
  const head = (await text.next()).value ?? '';
  const header = findHeader(head);
  async function* fromHeader(): AsyncGenerator<string> {
    yield head.slice(header.offset);
    yield* text;
  }

  for await (const record of records(fromHeader(), header)) {
    if ('problem' in record) yield record;
    else if (!NOT_A_USER.test(record.cells.join('').trim())) {
      const { line, lastLine, cells } = record;
      const row = readRecord(record, header);
      if (!('problem' in row)) yield row;
      // The header comes again where two exports were joined.
      else if (columnsNamed(cells).join() !== header.columns.join())
        yield lastLine === line
          ? row
          : { line, problem: `${row.problem} A quote carries the row on to line ${lastLine}.` };
    }
  }
}
