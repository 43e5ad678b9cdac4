import { serialize, unserialize } from 'php-serialize';
import { z } from 'zod';
import type { FieldValue } from './records.ts';
import { toCents, WhmcsError } from './wire.ts';

export type SentValue = FieldValue & { qty?: number };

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

  /** Undefined if it was not sent. */
  optionalFlag(name: string): boolean | undefined {
    return this.scalars.has(name) ? this.flag(name) : undefined;
  }

  /** Money, kept to two decimals. Text that is not a number counts as 0. */
  amount(name: string): number | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : toCents(Number(value) || 0);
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

const scalar = z.union([z.string(), z.number()]);
/** UpdateClientProduct takes a quantity in this form. */
const quantity = z.strictObject({ optionid: scalar, qty: scalar });
const phpArray = z.record(z.string().regex(/^\d+$/), z.union([scalar, quantity]));

function parsePhpArray(bytes: Buffer): SentValue[] | undefined {
  const entries = Object.entries(phpArray.parse(unserialize(bytes)));
  const values: SentValue[] = [];
  let size = `a:${entries.length}:{}`.length;
  for (const [id, value] of entries) {
    // The library forgives wrong lengths and PHP does not, so each entry must be there as PHP would write it.
    const entry = [Number(id), id]
      .map((key) => serialize(key) + serialize(value))
      .find((text) => bytes.includes(text));
    if (!entry) return undefined;
    size += Buffer.byteLength(entry);
    values.push(
      typeof value === 'object'
        ? { id: Number(id), value: String(value.optionid), qty: Number(value.qty) }
        : { id: Number(id), value: String(value) },
    );
  }
  return size === bytes.length ? values : undefined;
}

/** Decodes `customfields` or `configoptions`: base64 of a PHP array keyed by numeric id. */
export function fieldValues(base64: string | undefined): SentValue[] {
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
