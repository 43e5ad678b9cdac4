const BCRYPT = /^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/;
const ARGON2 =
  /^\$argon2(?:id|i|d)\$(?:v=(?:16|19)\$)?((?:[mtp]=\d+,){2}[mtp]=\d+)\$[A-Za-z0-9+/]{11,}\$[A-Za-z0-9+/]{16,}$/;

/** Stands for the hash of a user who must reset the password. No password matches it. */
export const NO_PASSWORD = '';

const isWithin = (value: number, least: number, most: number): boolean => value >= least && value <= most;

/** Undefined for what cannot be checked, or would let one sign-in hold a thread or a gigabyte for many seconds. */
export function hashKind(hash: string): 'argon2' | 'bcrypt' | undefined {
  const [, rounds] = BCRYPT.exec(hash) ?? [];
  if (rounds) return isWithin(Number(rounds), 4, 16) ? 'bcrypt' : undefined;

  const [, costs = ''] = ARGON2.exec(hash) ?? [];
  const cost = (name: string): number => Number(new RegExp(`${name}=(\\d+)`).exec(costs)?.[1]);
  const isAffordable =
    isWithin(cost('p'), 1, 64) &&
    isWithin(cost('m'), 8 * cost('p'), 512 * 1024) &&
    isWithin(cost('t'), 1, 32);
  return isAffordable ? 'argon2' : undefined;
}
