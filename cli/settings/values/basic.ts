// Text, numbers, flags and lists.
import { z } from 'zod';
import { fold } from '../../../domain/input/fold.ts';

/** A value that `read` gives in its normal form. It refuses one by throwing, or by giving undefined. */
export const parsedBy = <In, T>(problem: string, read: (input: In) => T | undefined) =>
  z.transform((input: In, context): T => {
    try {
      const value = read(input);
      if (value !== undefined) return value;
    } catch {
      // Its message could quote a secret.
    }
    context.issues.push({ code: 'custom', message: problem, input });
    return z.NEVER;
  });

export const text = z.string();

/** A name or an id. A space in one is a comment or a second value that has run into it. */
export const word = text.regex(/^\S+$/, 'must be one word, with no space in it');

export const ownSecret = text.min(32, 'must have 32 characters or more. Make one with: openssl rand -hex 32');

const THOUSANDS = /^[1-9]\d{0,2}([,_]\d{3})+(\.\d+)?$/;
/** With an exponent, since that is how Helm writes a large number. */
const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** One, or a thousand, depending on the country. */
const AMBIGUOUS = /^[1-9]\d{0,2}\.000$/;

function numberIn(written: string): number {
  const folded = fold(written);
  const digits = THOUSANDS.test(folded) ? folded.replace(/[,_]/g, '') : folded;
  return DECIMAL.test(digits) && !AMBIGUOUS.test(digits) ? Number(digits) : NaN;
}

const numberThat = (problem: string, isRight: (value: number) => boolean) =>
  z.coerce
    .string()
    .pipe(
      parsedBy(`${problem}, in digits and with no unit`, (written: string) =>
        [numberIn(written)].find(isRight),
      ),
    );

export const wholeNumber = (min: number, max = Infinity) =>
  numberThat(
    `must be a whole number ${max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`}`,
    (value) => Number.isSafeInteger(value) && value >= min && value <= max,
  );

export const count = wholeNumber(1);
export const port = wholeNumber(1, 65535);
export const rate = numberThat('must be a number above 0', (value) => Number.isFinite(value) && value > 0);

const lowerCase = text.transform((written) => fold(written).toLowerCase());

export const flag = lowerCase.pipe(z.stringbool('must be true or false'));

export const oneOf = <const T extends readonly string[]>(choices: T) =>
  lowerCase.pipe(z.enum(choices, `must be one of ${choices.join(', ')}`));

const splitAt = (separators: RegExp) =>
  text.transform((written) =>
    written
      .split(separators)
      .map((item) => item.trim().replace(/^["']|["']$/g, ''))
      .filter(Boolean),
  );

export const list = splitAt(/[,;，；、\n]/);

/** A list whose items hold no spaces, so that spaces can separate them too. */
export const words = splitAt(/[,;，；、\s]/);

/** A secret may hold any character but a comma. */
export const secretList = text.transform((written) =>
  written
    .split(',')
    .map((secret) => secret.trim())
    .filter(Boolean),
);
