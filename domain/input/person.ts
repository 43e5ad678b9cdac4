import { parsePhoneNumber } from 'awesome-phonenumber';
import { z } from 'zod';
import { LANGUAGES } from '../customer.ts';
import { characterCount } from '../text.ts';
import { fold, foldDashes, line, typed, withoutSeparators } from './fold.ts';

// Lengths are those of the Salesforce fields that hold the values.
const MAX_EMAIL_LENGTH = 80;
const EMAIL =
  /^([a-z0-9.!#$%&'*+/=?^_`{|}~-]+)@((?:[a-z0-9](?:[a-z0-9-]*[a-z0-9])?\.)+[a-z][a-z0-9-]*[a-z0-9])$/;
/** Until about 2009 these carriers issued addresses with doubled dots, or a dot before the `@`. */
const OLD_CARRIER_DOMAINS = ['docomo.ne.jp', 'ezweb.ne.jp'];

export const email = typed(
  `Must be an email address of at most ${MAX_EMAIL_LENGTH} characters`,
  (raw) => {
    const address = foldDashes(raw).replaceAll('。', '.').toLowerCase();
    const [, local, domain = ''] = (address.length <= MAX_EMAIL_LENGTH && EMAIL.exec(address)) || [];
    if (!local || local.startsWith('.')) return undefined;
    return /\.\.|\.$/.test(local) && !OLD_CARRIER_DOMAINS.includes(domain) ? undefined : address;
  },
  { maxLength: MAX_EMAIL_LENGTH },
);

export const firstName = line(40);
export const lastName = line(80);

export const nameReading = typed('Must be 1 to 40 characters of katakana or hiragana', (raw) => {
  // NFKC would turn a loose voicing mark into a space and a combining mark.
  const reading = fold(raw.replaceAll('゛', '\u3099').replaceAll('゜', '\u309A'))
    .replace(/[ぁ-ゖゝゞ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60))
    .normalize('NFC')
    .replace(/\s+/g, ' ');
  return /^[ァ-ヾ ]{1,40}$/.test(reading) ? reading : undefined;
});

/** After the 0: nine digits for an area code, ten after 020 to 090, and thirteen for the longer 020 numbers. */
const JAPANESE_NUMBER = /^\+81(?:[1-9]{2}\d{7}|[2-9]0\d{8}|200\d{10})$/;

/** A phone number in E.164 form. One without a country code is Japanese. */
export function toE164(raw: string): string | undefined {
  const digits = withoutSeparators(raw).replace(/[().]/g, '');
  // Without its area code, a local number could be mistaken for another.
  if (!/^[+0]\d+$/.test(digits)) return undefined;
  const { number, possibility } = parsePhoneNumber(digits, { regionCode: 'JP' });
  if (!number) return undefined;
  // By its length alone: the library's table of ranges in use is always behind, as it is for 060.
  const fits = number.e164.startsWith('+81')
    ? JAPANESE_NUMBER.test(number.e164)
    : possibility === 'is-possible';
  return fits ? number.e164 : undefined;
}

export const phone = typed('Must be a phone number with its area code, such as 090-1234-5678', toE164);

export const oneTimeCode = typed('Must be six digits', (raw) => /^\d{6}$/.exec(withoutSeparators(raw))?.[0], {
  minLength: 6,
  maxLength: 11,
});

export const customerNumber = typed(
  'Must have 6 to 30 letters, digits or hyphens',
  (raw) => /^[A-Z0-9-]{6,30}$/.exec(foldDashes(raw).toUpperCase())?.[0],
  { minLength: 6, maxLength: 30 },
);

/** A token that the API gave out earlier. */
export const token = z.string().overwrite(fold).min(1).max(200);

export const gender = z.enum(['male', 'female', 'other']);

export const language = z.enum(LANGUAGES);

const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 256;
const PASSWORD_RULE = `Must have ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters, with an upper-case letter, a lower-case letter and a digit`;

/** A password as given at sign-in. Passwords are never folded. */
export const givenPassword = z
  .string()
  .min(1)
  // Room for characters that `length` counts as two.
  .max(2 * MAX_PASSWORD_LENGTH, `Must have at most ${MAX_PASSWORD_LENGTH} characters`)
  .meta({ maxLength: MAX_PASSWORD_LENGTH });

export const newPassword = z
  .string()
  .refine(
    (text) =>
      characterCount(text) >= MIN_PASSWORD_LENGTH &&
      characterCount(text) <= MAX_PASSWORD_LENGTH &&
      [/[A-Z]/, /[a-z]/, /\d/].every((kind) => kind.test(text)),
    PASSWORD_RULE,
  )
  .meta({ description: PASSWORD_RULE, minLength: MIN_PASSWORD_LENGTH, maxLength: MAX_PASSWORD_LENGTH });
