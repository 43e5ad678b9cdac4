import { z } from 'zod';
import { characterCount } from '../text.ts';

/** Such as the direction marks that Apple's Contacts puts around a copied number. */
const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;

/** After a letter, a variation selector stays: it picks the form of a kanji that a family uses. */
const withoutInvisibles = (name: string): string =>
  name
    .replace(INVISIBLE, (mark) => (/\p{Variation_Selector}/u.test(mark) ? mark : ''))
    .replace(/(?<!\p{L})\p{Variation_Selector}/gu, '');

/** What a Japanese keyboard makes of the hyphen key, less U+FF0D, which NFKC already turns into `-`. */
export const DASHES = '\u2010-\u2015\u2212\u2500\u30FC\uFF70';

const DASH = new RegExp(`[${DASHES}]`, 'g');

export const fold = (text: string): string => text.replace(INVISIBLE, '').normalize('NFKC').trim();

/** For emails and numbers only: in a name, `ー` is a letter. */
export const foldDashes = (text: string): string => fold(text).replace(DASH, '-');

export const withoutSeparators = (text: string): string =>
  /^\d+$/.test(text) ? text : foldDashes(text).replace(/[\s-]/g, '');

/** Evens out widths and spaces. Full NFKC would also replace the kanji variants that families keep on purpose. */
export const foldWidths = (text: string): string =>
  withoutInvisibles(text)
    .replace(/[\uFF01-\uFF5E\uFF61-\uFF9F]+/g, (run) => run.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim();

/** Only a bound on the work. A field's own limits apply to its normal form. */
const MAX_RAW_LENGTH = 1000;

/** What the API's document says of a field's length. */
interface Lengths {
  minLength?: number;
  maxLength: number;
}

/** A field as a person types it. `normalise` gives its normal form, or undefined to refuse it with `problem`. */
export function typed<T extends string>(
  problem: string,
  normalise: (text: string) => T | undefined,
  lengths: Lengths = { maxLength: 40 },
) {
  return z
    .string()
    .transform((text, context) => {
      const normal = text.length <= MAX_RAW_LENGTH ? normalise(text) : undefined;
      if (normal !== undefined) return normal;
      context.addIssue({ code: 'custom', message: problem });
      return z.NEVER;
    })
    .meta({ description: problem, ...lengths });
}

/** One line of text, of 1 to `max` characters. */
export const line = (max: number, normalise: (text: string) => string = foldWidths) =>
  typed(
    `Must have 1 to ${max} characters, and no control characters`,
    (raw) => {
      const text = normalise(raw);
      return fold(text) !== '' && characterCount(text) <= max && !/[\p{Cc}\p{Cs}]/u.test(text)
        ? text
        : undefined;
    },
    { minLength: 1, maxLength: max },
  );

/** Free text, kept as typed. */
export const paragraphs = (max: number) =>
  z
    .string()
    .trim()
    .min(1)
    .max(max)
    .refine((text) => fold(text) !== '', 'Must not be empty')
    .refine((text) => !/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(text), 'Must have no control characters');

/** Forms send an untouched field as an empty string or null. */
export const optional = <T extends z.ZodType>(field: T) =>
  z
    .preprocess(
      (value) => (value === null || (typeof value === 'string' && fold(value) === '') ? undefined : value),
      field.optional(),
    )
    .optional();
