import type { Address } from '../customer.ts';
import { DASHES, fold } from '../input/fold.ts';
import { findPrefecture } from '../input/prefectures.ts';

const KANJI_DIGITS = '〇一二三四五六七八九';
const COUNTERS = '丁目|番地|番|号室|号|chome|ban(?:chi)?|go';
const KANJI_NUMBER = new RegExp(`[${KANJI_DIGITS}十]+(?=${COUNTERS}|条)`, 'g');
const AFTER_A_NUMBER = new RegExp(`(?<=\\d)[\\s-]*(?:${COUNTERS}|[の${DASHES}])+`, 'g');

function toDigits(kanji: string): string {
  const digits = (text: string): string => Array.from(text, (digit) => KANJI_DIGITS.indexOf(digit)).join('');
  const [tens = '', ones] = kanji.split('十');
  return ones === undefined ? digits(tens) : (digits(tens) || '1') + (digits(ones) || '0');
}

/**
 * One text for all the spellings of an address: 一丁目2番3号 is １－２－３, on whichever line it stands.
 * Kanji and Latin letters never match, since that would take a dictionary.
 */
export function placeOf({ postcode, state, city, address1, address2 = '' }: Address): string {
  const street = fold(`${city} ${address1} ${address2}`)
    .toLowerCase()
    .replace(KANJI_NUMBER, toDigits)
    .replace(AFTER_A_NUMBER, ' ')
    .replace(/[ヶヵ]/g, 'ケ')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    // Only between numbers does a gap mean something: 1-11 is not 11-1.
    .replace(/(?<!\d) | (?!\d)/g, '');
  return [fold(postcode).replace(/\D/g, ''), findPrefecture(state) ?? fold(state), street].join(' ');
}

export const isSamePlace = (a: Address, b: Address): boolean => placeOf(a) === placeOf(b);
