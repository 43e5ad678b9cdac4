import { parse } from 'csv-parse/sync';
import { fold } from '../../domain/input/fold.ts';
import { COLUMNS, REQUIRED_COLUMNS, type Column } from '../../domain/import/row.ts';
import { CommandError } from '../command-error.ts';

const DELIMITERS = [',', ';', '\t', '|'];

export interface Header {
  line: number;
  /** Where in the text its line begins. */
  offset: number;
  delimiter: string;
  /** Each cell's column. Undefined for one that is ignored. */
  columns: (Column | undefined)[];
}

const letters = (name: string): string =>
  fold(name)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export function columnsNamed(cells: string[]): Header['columns'] {
  const names = cells.map(letters);
  const idName = names.includes('id') ? 'id' : 'userid';
  return names.map((name) => (name === idName ? 'id' : COLUMNS.find((column) => letters(column) === name)));
}

function cellsOf(text: string, delimiter: string): string[] {
  try {
    return parse(text, { delimiter, relax_quotes: true })[0] ?? [];
  } catch {
    return [];
  }
}

const knownIn = ({ columns }: Header): number => new Set(columns.filter(Boolean)).size;

function checked(header: Header): Header {
  const { line, columns } = header;
  const missing = REQUIRED_COLUMNS.filter((column) => !columns.includes(column));
  if (missing.length > 0)
    throw new CommandError(
      `Line ${line}: the header lacks ${missing.join(', ')}. See docs/importing-users.md.`,
    );
  const doubled = columns.find((column, index) => column && columns.indexOf(column) < index);
  if (doubled)
    throw new CommandError(
      `Line ${line}: the header has ${doubled} twice. Rename the one that is not the user's.`,
    );
  return header;
}

/** The line that names the most columns, which also tells the delimiter. A title may stand above it. */
export function findHeader(head: string): Header {
  let best: Header | undefined;
  let line = 0;
  for (const { 1: text = '', index: offset } of head.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    for (const delimiter of DELIMITERS) {
      const header = { line, offset, delimiter, columns: columnsNamed(cellsOf(text, delimiter)) };
      if (knownIn(header) > (best ? knownIn(best) : 1)) best = header;
    }
    if (best && knownIn(best) >= REQUIRED_COLUMNS.length) break;
  }
  if (best) return checked(best);
  throw new CommandError(`The file has no header. Its first line must name ${REQUIRED_COLUMNS.join(', ')}.`);
}
