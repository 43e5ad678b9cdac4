import { z } from 'zod';
import { calendarDate, dateOfBirth } from './dates.ts';
import { typed, withoutSeparators } from './fold.ts';
import { firstName, lastName, nameReading, toE164 } from './person.ts';

export const eid = typed(
  'Must be the 32 digits of an EID, with correct check digits',
  (raw) => {
    const digits = withoutSeparators(raw).replace(/^EID:?/i, '');
    return /^\d{32}$/.test(digits) && BigInt(digits) % 97n === 1n ? digits : undefined;
  },
  { minLength: 32, maxLength: 64 },
);

export const portInNumber = typed('Must be a Japanese mobile number, such as 090-1234-5678', (raw) => {
  const national = toE164(raw)?.replace(/^\+81/, '0') ?? '';
  return /^0[6-9]0\d{8}$/.exec(national)?.[0];
});

export const reservationNumber = typed(
  'Must be ten digits',
  (raw) => /^\d{10}$/.exec(withoutSeparators(raw))?.[0],
  { minLength: 10, maxLength: 20 },
);

const GENDERS = new Map([
  ...['M', 'MALE'].map((spelling) => [spelling, 'M'] as const),
  ...['F', 'W', 'FEMALE'].map((spelling) => [spelling, 'F'] as const),
  ...['C', 'COMPANY'].map((spelling) => [spelling, 'C'] as const),
]);

export const portIn = z.object({
  reservationNumber,
  expiryDate: calendarDate,
  phone: portInNumber,
  lastName,
  firstName,
  lastNameKana: nameReading,
  firstNameKana: nameReading,
  gender: typed('Must be male, female or company (M, F or C)', (raw) =>
    GENDERS.get(withoutSeparators(raw).toUpperCase()),
  ),
  dateOfBirth,
});

export type PortIn = z.output<typeof portIn>;
