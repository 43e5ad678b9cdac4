import type { Identity } from './customer.ts';
import { MINUTE } from './time.ts';

export const CODE_LIFETIME = 10 * MINUTE;

export type CodeError = 'otp_invalid' | 'otp_expired' | 'otp_max_attempts';

export type CodeVerdict =
  { verified: true; identity: Identity } | { verified: false; error: CodeError; attemptsRemaining: number };
