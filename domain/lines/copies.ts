// What a WHMCS service says of its line. Staff can edit all of it, so it only helps to adopt a line.
import { LINE_FIELDS, type Service } from '../billing.ts';
import { fold, withoutSeparators } from '../input/fold.ts';
import { maskDigits } from '../text.ts';
import type { Line } from './line.ts';
import type { Sim } from './ownership.ts';

type Copies = Pick<Service, 'notes' | 'domain' | 'lineFields'>;

/** A line's number in Freebit's form, however it was typed: `090-1234-5678`, `+81 90 1234 5678`, or in full width. */
export function lineNumber(typed: string): string | undefined {
  const digits = withoutSeparators(typed)
    .replace(/[().]/g, '')
    .replace(/^\+810?/, '0');
  return /^0[26-9]0\d{8,11}$/.exec(digits)?.[0];
}

/** A remark may follow the number, even one that starts with a digit. */
function leadingNumber(text: string): string | undefined {
  const words = (/^[^\p{L}(]*/u.exec(text)?.[0] ?? '').trim().split(/\s+/);
  return words.map((_, last) => lineNumber(words.slice(0, last + 1).join(''))).find(Boolean);
}

const rowsOf = (notes: string, label: string): string[] =>
  Array.from(fold(notes).matchAll(new RegExp(`^ *${label}: *(.*)$`, 'gim')), ([, value = '']) => value);

/** Each number in the service's custom field, its domain, and the `Line:` rows of its notes. */
export function numbersNamedBy({ notes, domain, lineFields }: Copies): string[] {
  const numbers = [
    lineNumber(lineFields?.msisdn?.value ?? ''),
    lineNumber(domain),
    ...rowsOf(notes, 'Line').map(leadingNumber),
  ];
  return [...new Set(numbers.filter((number) => number !== undefined))];
}

/** The masked SIM, where the notes still hold it exactly as Kaitsu wrote it. */
export function notedSim({ notes }: Copies): Sim {
  const masked = (label: string): string | undefined =>
    rowsOf(notes, label).find((value) => /^\*{15,}\d{4}$/.test(value));
  return { eid: masked('EID'), iccid: masked('ICCID') };
}

/** What to write on a service for its line: the notes, with all else that they say, and custom fields by id. */
export function lineCopies(
  { msisdn, iccid, eid }: Line,
  { notes, lineFields }: Copies,
): { notes: string; customfields: Record<number, string> } {
  const values = { msisdn, iccid: iccid && maskDigits(iccid), eid: eid && maskDigits(eid) };
  const rows = [
    `Line: ${msisdn}`,
    values.iccid && `ICCID: ${values.iccid}`,
    values.eid && `EID: ${values.eid}`,
    notes.replace(/^(Line|ICCID|EID): .*\r?\n?/gm, '').trim(),
  ];
  const fields = LINE_FIELDS.flatMap((name) => {
    const field = lineFields?.[name];
    return field ? [[field.id, values[name] ?? ''] as const] : [];
  });
  return { notes: rows.filter(Boolean).join('\n'), customfields: Object.fromEntries(fields) };
}
