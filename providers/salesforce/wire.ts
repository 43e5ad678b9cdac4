// The building blocks of Salesforce's records. A selected field is always present, and null when empty.
import { z } from 'zod';
import type { Address } from '../../domain/customer.ts';
import { truncate } from '../../domain/text.ts';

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

export const addressFields = { street: text, city: text, state: text, postcode: text, country: text };

export function toAddress({
  street,
  city,
  state,
  postcode,
  country,
}: Partial<Record<keyof typeof addressFields, string>>): Address | undefined {
  const [address1, ...more] = street?.split(/\r?\n/) ?? [];
  if (!address1 || !city || !state || !postcode) return undefined;
  return { address1, address2: more.join(' ') || undefined, city, state, postcode, country: country ?? 'JP' };
}

export const fromAddress = ({ address1, address2, city, state, postcode, country }: Address) => ({
  // An address from WHMCS can be longer than Salesforce's fields.
  street: truncate([address1, address2].filter(Boolean).join('\n'), 255),
  city: truncate(city, 40),
  state: truncate(state, 80),
  postcode: truncate(postcode, 20),
  country,
});
