// Config options are JSON keyed by WHMCS option id. On a product, an entry is a fixed value or an offer of choices.
import { z } from 'zod';
import type { OfferedOption, OptionValues } from '../../domain/catalog.ts';
import { parseJson } from '../http.ts';
import { text } from './wire.ts';

const id = z.string().regex(/^\d+$/);
const value = z.union([z.string(), z.number()]);

const offer = z
  .object({ name: z.string(), default: value, values: z.record(id, z.string()) })
  .refine((option) => Object.hasOwn(option.values, option.default));

export const productEntries = z.record(id, z.union([value, offer]));

/** Undefined if staff have mistyped it. */
const jsonField = <T>(entries: z.ZodType<Record<string, T>>) =>
  text.transform((json) => (json?.trim() ? entries.safeParse(parseJson(json)).data : {}));

export const productOptions = jsonField(productEntries);
export const itemOptions = jsonField(z.record(id, value));

type Entries = z.output<typeof productEntries>;

export const offersAmong = (entries: Entries = {}): Record<string, OfferedOption> =>
  Object.fromEntries(
    Object.entries(entries).flatMap(([key, entry]) => (typeof entry === 'object' ? [[key, entry]] : [])),
  );

/** Each entry's value: the chosen one, or else the product's. */
export const valuesOf = (entries: Entries, chosen: OptionValues = {}): OptionValues =>
  Object.fromEntries(
    Object.entries(entries).map(([key, entry]) => [
      key,
      chosen[key] ?? (typeof entry === 'object' ? entry.default : entry),
    ]),
  );
