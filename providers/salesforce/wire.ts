// The building blocks of Salesforce's records. A selected field is always present, and null when empty.
import { z } from 'zod';

export const text = z
  .string()
  .nullable()
  .transform((value) => value ?? undefined);

export const number = z
  .number()
  .nullable()
  .transform((value) => value ?? undefined);

/** A WHMCS id, which an org may keep in a text or a number field. */
export const whmcsId = z
  .union([z.string(), z.number()])
  .nullable()
  .transform((value) => (/^[1-9]\d{0,8}$/.test(String(value).trim()) ? Number(value) : undefined));

/** Salesforce writes `2012-07-12T17:49:01.000+0000`, which is not quite ISO 8601. */
export const dateTime = z
  .string()
  .refine((value) => !Number.isNaN(Date.parse(value)))
  .transform((value) => new Date(value).toISOString());

export const optionalDateTime = dateTime.nullable().transform((value) => value ?? undefined);

/** A picklist, where a value that the product does not know counts as none. */
export const oneOf = <T extends string>(values: readonly T[]) =>
  text.transform((value) => values.find((known) => known === value));
