import type { Identity } from '../customer.ts';
import { DAY, MINUTE } from '../time.ts';

export const CODE_LIFETIME = 10 * MINUTE;
export const HANDOFF_LIFETIME = 5 * MINUTE;
const TRIES = 5;
const TRIES_RETURN_AFTER = 15 * MINUTE;
const TRIES_A_DAY = 20;

export interface CodeFailure {
  verified: false;
  error: 'otp_invalid' | 'otp_expired' | 'otp_max_attempts';
  attemptsRemaining: number;
}

/** Only a verification has an identity to tell. A sign-in knows its user already. */
export type CodeVerdict<Found = Identity> = { verified: true; codeId: string; found: Found } | CodeFailure;

/** The codes and wrong tries of one email. Plain data, so that it can pass to the next run. */
export interface CodeTally {
  /** When each code expires, by its id. */
  codes: Record<string, number>;
  /** When each of the last day's wrong tries was made. */
  wrongTries: number[];
  /** How many of them count against the five. */
  streak: number;
}

export const emptyTally = (): CodeTally => ({ codes: {}, wrongTries: [], streak: 0 });

export function addCode(tally: CodeTally, codeId: string, now: number): void {
  const valid = Object.entries(tally.codes).filter(([, expiresAt]) => expiresAt > now);
  tally.codes = { ...Object.fromEntries(valid), [codeId]: now + CODE_LIFETIME };
}

/** Voids one code, or with no id all of them, and gives the five tries back. */
export function useCode(tally: CodeTally, codeId?: string): void {
  const others = Object.entries(tally.codes).filter(([id]) => codeId !== undefined && id !== codeId);
  Object.assign(tally, { codes: Object.fromEntries(others), streak: 0 });
}

function attemptsRemaining(tally: CodeTally, now: number): number {
  tally.wrongTries = tally.wrongTries.filter((at) => at > now - DAY);
  if ((tally.wrongTries.at(-1) ?? 0) <= now - TRIES_RETURN_AFTER) tally.streak = 0;
  return Math.min(TRIES - tally.streak, TRIES_A_DAY - tally.wrongTries.length);
}

/**
 * Counts a guess, and returns why it fails, if it does. `matches` are the ids of the codes that it equals,
 * or undefined if no code is left to guess.
 */
export function judgeGuess(
  tally: CodeTally,
  matches: string[] | undefined,
  now: number,
): CodeFailure | undefined {
  const failure = (error: CodeFailure['error']): CodeFailure => {
    const left = attemptsRemaining(tally, now);
    return { verified: false, error: left > 0 ? error : 'otp_max_attempts', attemptsRemaining: left };
  };
  const isValid = (codeId: string): boolean => (tally.codes[codeId] ?? 0) > now;

  if (attemptsRemaining(tally, now) <= 0) return failure('otp_max_attempts');
  if (matches?.some(isValid)) return undefined;
  if (matches?.length !== 0 || !Object.keys(tally.codes).some(isValid)) return failure('otp_expired');
  tally.wrongTries.push(now);
  tally.streak++;
  if (attemptsRemaining(tally, now) <= 0) tally.codes = {};
  return failure('otp_invalid');
}

/** When the tally stops mattering: its codes have expired, and its wrong tries are a day old. */
export const tallyEndsAt = ({ codes, wrongTries }: CodeTally): number =>
  Math.max(0, ...Object.values(codes), ...wrongTries.map((at) => at + DAY));
