// Japan Post's rows are written for people to read. These rules leave only what belongs in an address.

export interface PostalArea {
  postcode: string;
  state: string;
  city: string;
  /** Empty where the code is for the rest of the city, or for all of it. */
  town: string;
  stateRoma?: string;
  cityRoma?: string;
  townRoma?: string;
}

const INNERMOST_NOTE = /[(（][^()（）]*[)）]/;

function withoutClosedNotes(text: string): string {
  const shorter = text.replace(INNERMOST_NOTE, '');
  return shorter === text ? text : withoutClosedNotes(shorter);
}

const hasOpenNote = (text: string): boolean => /[(（]/.test(withoutClosedNotes(text));

/** Japan Post cuts a long Latin name short, so a note may never close. */
const withoutNotes = (text: string): string =>
  (/[(（]/.test(text) ? withoutClosedNotes(text).replace(/[(（].*/, '') : text).trim();

/** How many rows the first one's town takes up: a long note goes on in the rows after it. */
function rowsOfFirstTown(rows: PostalArea[]): number {
  let town = '';
  return rows.findIndex((row) => !hasOpenNote((town += row.town))) + 1 || 1;
}

/** `一円` after a village's name means all of it. Alone, it is a town in Shiga. */
const isInstruction = (town: string, city: string): boolean =>
  /(以下に掲載がない|の次に.*番地が[く来]る)場合$/.test(town) ||
  (/.一円$/.test(town) && city.endsWith(town.slice(0, -2)));

/** Only the file with Latin names has spaces in the Japanese ones. */
const unspaced = (name: string): string => name.replace(/\s/g, '');

function tidy(row: PostalArea): PostalArea {
  const city = unspaced(row.city);
  const town = unspaced(withoutNotes(row.town));
  return isInstruction(town, city)
    ? { ...row, city, town: '', townRoma: undefined }
    : { ...row, city, town, townRoma: withoutNotes(row.townRoma ?? '') || undefined };
}

/** The different areas that one code's rows name, in the file's order. */
export function areasIn(rows: PostalArea[]): PostalArea[] {
  if (rows.length === 1) return rows.map(tidy);
  const areas = new Map<string, PostalArea>();
  for (let rest = rows; rest[0];) {
    const parts = rest.slice(0, rowsOfFirstTown(rest));
    const area = tidy({ ...rest[0], town: parts.map(({ town }) => town).join('') });
    const name = `${area.state} ${area.city} ${area.town}`;
    if (!areas.has(name)) areas.set(name, area);
    rest = rest.slice(parts.length);
  }
  return [...areas.values()];
}
