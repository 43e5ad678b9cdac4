// The building blocks of WHMCS's replies, each in every spelling that it is known to take.
import { decodeHTMLStrict } from 'entities';
import { z } from 'zod';
import { hundredthsOf, type Sen } from '../../domain/billing/money.ts';

const numeric = z.union([
  z.number(),
  z
    .string()
    .regex(/^-?\d+(\.\d+)?$/)
    .transform(Number),
]);

export const integer = numeric.pipe(z.number().int());

/** An id, where 0, an empty string and nothing all mean "none". */
export const optionalId = z
  .union([integer, z.literal('')])
  .nullish()
  .transform((id) => id || undefined);

/** A decimal, read from its digits so that no floating point comes between. */
export const hundredths = z
  .union([z.number().transform((value) => value.toFixed(2)), z.string().regex(/^-?\d+(\.\d+)?$/)])
  .transform(hundredthsOf);

export const sen = hundredths.transform((amount) => amount as Sen);

export const flag = z
  .unknown()
  .optional()
  .transform((value) => [true, 1, '1', 'true', 'on'].some((yes) => yes === value));

export const text = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => decodeHTMLStrict(String(value ?? '')));

export const optionalText = text.transform((value) => value || undefined);

/** The date part. WHMCS writes "never" as zeros. */
export const date = text.transform((value) => (/^[1-9]\d{3}-\d\d-\d\d/.exec(value) ?? undefined)?.[0]);

function toArray(value: unknown): unknown {
  if (value === undefined || value === null || value === '') return [];
  if (typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.keys(value).every((key) => /^\d+$/.test(key)) ? Object.values(value) : [value];
}

export const list = <T>(item: z.ZodType<T>) => z.preprocess(toArray, z.array(item)).default([]);

/** A list that is wrapped twice, such as `orders.order[]`. This is the outer value. */
export const wrappedList = <T>(inner: string, item: z.ZodType<T>) =>
  z
    .preprocess(
      (value) =>
        typeof value === 'object' && value !== null && inner in value
          ? (Reflect.get(value, inner) as unknown)
          : value,
      list(item),
    )
    .default([]);

/** For a write whose reply says nothing but that it worked. */
export const acknowledged = z.unknown().transform((): void => undefined);
