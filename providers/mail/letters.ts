// Every mail that a customer can get, with the variables that its templates may use.
import { maskEmail, type Language } from '../../domain/customer.ts';
import { maskDigits } from '../../domain/text.ts';
import { change, day, flag, moment, optional, plain, reason, yen, type Format } from './formats.ts';

export interface LetterKind {
  variables: Record<string, Format<never>>;
  /** The variable without which the mail is of no use. */
  essential?: string;
  /** Its templates get no name. */
  isNameless?: boolean;
  copySupport?: boolean;
}

/** A name could hold six digits, and the address may be a stranger's. */
const CODE = { variables: { code: plain }, essential: 'code', isNameless: true };
const ORDER = { orderNumber: plain };
const PRICED_ORDER = { ...ORDER, monthlyPrice: optional(yen), oneTimePrice: optional(yen) };
const LINE_CHANGE = { msisdn: plain, requestedAt: moment };

export const LETTERS = {
  'verification-code': CODE,
  'sign-in-code': CODE,
  'email-change-code': CODE,
  // The old inbox may be someone else's by now.
  'email-changed': { variables: { newEmail: maskEmail }, isNameless: true },
  'password-reset': { variables: { link: plain }, essential: 'link' },
  'password-changed': { variables: {} },
  welcome: { variables: {}, copySupport: true },

  'pay-method-needed': { variables: PRICED_ORDER },
  'order-failed': { variables: { ...ORDER, reason } },
  'order-rejected': { variables: ORDER },
  'order-cancelled': { variables: ORDER },
  'order-activated': { variables: { ...PRICED_ORDER, invoiceNumber: optional(plain) } },
  'esim-activated': { variables: { msisdn: plain, eid: maskDigits }, copySupport: true },

  'topped-up': { variables: { ...LINE_CHANGE, quotaMb: plain, price: yen } },
  'esim-reissued': { variables: { ...LINE_CHANGE, eid: maskDigits }, copySupport: true },
  'change-failed': { variables: { ...LINE_CHANGE, change, reason, isAsBefore: flag }, copySupport: true },
  'family-price-ended': { variables: { clientId: plain, planName: plain, from: day, price: yen } },
} satisfies Record<string, LetterKind>;

export type LetterName = keyof typeof LETTERS;

type ValuesFor<Formats> = {
  [Key in keyof Formats]: Formats[Key] extends Format<infer Value> ? Value : never;
};

/** A mail whose reader, and so whose language, is not yet known. */
export interface Letter {
  name: LetterName;
  valuesIn(language: Language): Record<string, string>;
}

export function letter<Name extends LetterName>(
  name: Name,
  values: ValuesFor<(typeof LETTERS)[Name]['variables']>,
): Letter {
  const { variables }: LetterKind = LETTERS[name];
  const given = values as Record<string, never>;
  return {
    name,
    valuesIn: (language) =>
      Object.fromEntries(
        Object.entries(variables).map(([key, format]) => [key, format(given[key] as never, language)]),
      ),
  };
}
