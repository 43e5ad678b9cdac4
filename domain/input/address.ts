import { z } from 'zod';
import { DASHES, fold, foldWidths, line, optional, typed, withoutSeparators } from './fold.ts';
import { findPrefecture } from './prefectures.ts';

export const postcode = typed(
  'Must be seven digits, such as 100-0001',
  (raw) => {
    const digits = /^〒?(\d{7})$/.exec(withoutSeparators(raw))?.[1];
    return digits && `${digits.slice(0, 3)}-${digits.slice(3)}`;
  },
  { minLength: 7, maxLength: 12 },
);

export const prefecture = typed('Must be one of the 47 prefectures, such as 東京都 or Tokyo', findPrefecture);

const DASH_BETWEEN_DIGITS = new RegExp(`(?<=\\d)[${DASHES}](?=\\d)`, 'g');

export const streetLine = line(120, (raw) => foldWidths(raw).replace(DASH_BETWEEN_DIGITS, '-'));

const country = typed('Must be JP: service addresses are in Japan', (raw) =>
  ['JP', 'JAPAN', '日本'].includes(fold(raw).toUpperCase()) ? 'JP' : undefined,
);

export const address = z.object({
  address1: streetLine,
  address2: optional(streetLine),
  city: line(40),
  state: prefecture,
  postcode,
  country: optional(country).transform((code): string => code ?? 'JP'),
});
