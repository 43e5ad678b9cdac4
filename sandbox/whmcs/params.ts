import { serialize, unserialize } from 'php-serialize';
import type { FieldValue } from './books.ts';
import { WhmcsError } from './wire.ts';

/** A form, read as PHP reads it. */
export class Params {
  private readonly scalars = new Map<string, string>();
  private readonly arrays = new Map<string, Map<string, string>>();

  constructor(form: string) {
    for (const [key, value] of new URLSearchParams(form)) {
      const [, name, index] = /^(\w+)\[(\w*)\]$/.exec(key) ?? [];
      if (!name) {
        this.scalars.set(key, value);
        continue;
      }
      const entries = this.arrays.get(name) ?? new Map<string, string>();
      this.arrays.set(name, entries.set(index || String(entries.size), value));
    }
  }

  get names(): string[] {
    return [...this.scalars.keys()];
  }

  text(name: string): string | undefined {
    return this.scalars.get(name);
  }

  /** Text that is not a number counts as 0. */
  integer(name: string): number | undefined {
    const value = this.text(name);
    return value ? Math.max(parseInt(value, 10) || 0, 0) : undefined;
  }

  /** As in PHP, the text `false` is true. */
  flag(name: string): boolean {
    return !['', '0'].includes(this.text(name) ?? '');
  }

  /** Entries by their index. */
  array(name: string): Map<string, string> {
    if (this.scalars.has(name)) throw new WhmcsError(`Expecting parameter '${name}' to be an array`);
    return this.arrays.get(name) ?? new Map<string, string>();
  }

  /** Those of these fields that were sent. */
  pick<Name extends string>(names: readonly Name[]): Partial<Record<Name, string>> {
    const sent = names.filter((name) => this.scalars.has(name));
    return Object.fromEntries(sent.map((name) => [name, this.text(name)])) as Partial<Record<Name, string>>;
  }
}

function parsePhpArray(bytes: Buffer): FieldValue[] | undefined {
  const parsed: unknown = unserialize(bytes);
  if (typeof parsed !== 'object' || parsed === null) return undefined;
  const entries = Object.entries(parsed) as [string, unknown][];
  const values: FieldValue[] = [];
  let size = `a:${entries.length}:{}`.length;
  for (const [id, value] of entries) {
    if (!/^\d+$/.test(id) || (typeof value !== 'string' && typeof value !== 'number')) return undefined;
    // The library forgives wrong lengths and PHP does not, so each entry must be there as PHP would write it.
    const entry = [Number(id), id]
      .map((key) => serialize(key) + serialize(value))
      .find((text) => bytes.includes(text));
    if (!entry) return undefined;
    size += Buffer.byteLength(entry);
    values.push({ id: Number(id), value: String(value) });
  }
  return size === bytes.length ? values : undefined;
}

/** Decodes `customfields` or `configoptions`: base64 of a PHP array keyed by numeric id. */
export function fieldValues(base64: string | undefined): FieldValue[] {
  if (!base64) return [];
  try {
    const values = /^[A-Za-z0-9+/]+=*$/.test(base64) && parsePhpArray(Buffer.from(base64, 'base64'));
    if (values) return values;
  } catch {
    // Refused below.
  }
  throw new WhmcsError('Expected base64 of a serialized array that is keyed by id');
}

export const mergeFields = (old: FieldValue[], changes: FieldValue[]): FieldValue[] => [
  ...old.filter(({ id }) => !changes.some((change) => change.id === id)),
  ...changes,
];
