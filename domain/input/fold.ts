import { z } from 'zod';
import { characterCount } from '../text.ts';

const ZERO_WIDTH = /[\u200B-\u200D\uFEFF]/g;
/** What a Japanese keyboard makes of the hyphen key, less U+FF0D, which NFKC already turns into `-`. */
export const DASHES = '\u2010-\u2015\u2212\u2500\u30FC\uFF70';

export const fold = (text: string): string => text.replace(ZERO_WIDTH, '').normalize('NFKC').trim();

/** For emails and numbers only: in a name, `ー` is a letter. */
export const foldDashes = (text: string): string => fold(text).replace(new RegExp(`[${DASHES}]`, 'g'), '-');

export const withoutSeparators = (text: string): string => foldDashes(text).replace(/[\s-]/g, '');

/** Evens out widths and spaces. Full NFKC would also replace the kanji variants that families keep on purpose. */
export const foldWidths = (text: string): string =>
  text
    .replace(ZERO_WIDTH, '')
    .replace(/[\uFF01-\uFF5E\uFF61-\uFF9F]+/g, (run) => run.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim();

const MAX_RAW_LENGTH = 400;

/** A field as a person types it. `normalise` gives its normal form, or undefined to refuse it with `problem`. */
export function typed<T extends string>(problem: string, normalise: (text: string) => T | undefined) {
  return z
    .string()
    .max(MAX_RAW_LENGTH)
    .transform((text, context) => {
      const normal = normalise(text);
      if (normal !== undefined) return normal;
      context.addIssue({ code: 'custom', message: problem });
      return z.NEVER;
    })
    .describe(problem);
}

/** One line of text, of 1 to `max` characters. */
export const line = (max: number, normalise: (text: string) => string = foldWidths) =>
  typed(`Must have 1 to ${max} characters, and no control characters`, (raw) => {
    const text = normalise(raw);
    return text !== '' && characterCount(text) <= max && !/[\p{Cc}\p{Cs}]/u.test(text) ? text : undefined;
  });

/** Free text, kept as typed. */
export const paragraphs = (max: number) =>
  z
    .string()
    .trim()
    .min(1)
    .max(max)
    .refine((text) => !/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(text), 'Must have no control characters');

/** Forms send an untouched field as an empty string or null. */
export const optional = <T extends z.ZodType>(field: T) =>
  z
    .preprocess(
      (value) => (value === null || (typeof value === 'string' && fold(value) === '') ? undefined : value),
      field.optional(),
    )
    .optional();
