// How each kind of value is written in each language.
import type { Language, Profile } from '../../domain/customer.ts';
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import { OPERATION_NAMES, type OperationKind } from '../../domain/lines/operation.ts';
import { tokyoDate, tokyoTime } from '../../domain/time.ts';
import { JAPANESE_CHANGES, japaneseReason } from './japanese.ts';

export type Format<Value> = (value: Value, language: Language) => string;

export const plain: Format<string | number> = (value) => String(value);

/** A value that is left out is empty, so that a template's section can skip it. */
export const optional =
  <Value>(format: Format<Value>): Format<Value | undefined> =>
  (value, language) =>
    value === undefined ? '' : format(value, language);

/** For a template's section. */
export const flag: Format<boolean> = (isTrue) => (isTrue ? 'yes' : '');

/** Whole yen, with tax. */
export const yen: Format<number> = (amount, language) => {
  const digits = amount.toLocaleString('en');
  return language === 'ja' ? `${digits}円（税込）` : `¥${digits}`;
};

/** From `YYYY-MM-DD`. */
export const day: Format<string> = (date, language) =>
  language === 'ja' ? date.replace(/^(\d+)-0?(\d+)-0?(\d+)$/, '$1年$2月$3日') : date;

export const moment: Format<number> = (instant, language) => {
  const when = `${day(tokyoDate(instant), language)} ${tokyoTime(instant).slice(11, 16)}`;
  return language === 'ja' ? `${when}（日本時間）` : `${when} JST`;
};

export const reason: Format<ErrorCode> = (code, language) =>
  language === 'ja' ? japaneseReason(code) : ERRORS[code].message;

export const change: Format<OperationKind> = (kind, language) =>
  (language === 'ja' ? JAPANESE_CHANGES : OPERATION_NAMES)[kind];

const JAPANESE_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u;

/** The family name comes first in a Japanese mail, and for a Japanese name in any mail. */
export const fullName: Format<Pick<Profile, 'firstName' | 'lastName'>> = (
  { firstName, lastName },
  language,
) =>
  (language === 'ja' || JAPANESE_SCRIPT.test(lastName + firstName)
    ? `${lastName} ${firstName}`
    : `${firstName} ${lastName}`
  ).trim();
