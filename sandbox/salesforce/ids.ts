const BASE_62 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const SUFFIX_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ012345';

/** Appends the three characters that record which letters are capitals. */
function withSuffix(short: string): string {
  const suffix = [0, 5, 10].map((start) =>
    SUFFIX_LETTERS.charAt(
      [0, 1, 2, 3, 4].reduce((sum, bit) => sum + (/[A-Z]/.test(short.charAt(start + bit)) ? 1 << bit : 0), 0),
    ),
  );
  return short + suffix.join('');
}

/** Later ids sort after earlier ones. As in a real org, two can differ by case alone in their short form. */
export function makeId(prefix: string, serial: number): string {
  let digits = '';
  for (let rest = serial; rest > 0; rest = Math.floor(rest / 62)) digits = BASE_62.charAt(rest % 62) + digits;
  return withSuffix(`${prefix}Kt${digits.padStart(10, '0')}`);
}

/** The 18-character form, or undefined for what is not an id. */
export function longId(id: string): string | undefined {
  if (!/^[A-Za-z0-9]{15}([A-Za-z0-5]{3})?$/.test(id)) return undefined;
  const long = withSuffix(id.slice(0, 15));
  return id.length === 15 || id.slice(15).toUpperCase() === long.slice(15) ? long : undefined;
}

export const ORG_ID = makeId('00D', 1);
export const USER_ID = makeId('005', 1);
export const STAFF_USER_ID = makeId('005', 2);
