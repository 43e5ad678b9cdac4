import type { Limit } from '../../../store/access/limits.ts';

export type LimitName =
  | 'send-code'
  | 'guest-eligibility'
  | 'verify-code'
  | 'verify-otp'
  | 'sign-in-code'
  | 'refresh'
  | 'signup'
  | 'change-email'
  | 'password-reset';

export interface AccessSettings {
  /** The portal's page that a reset link opens. */
  passwordResetUrl: string;
  /** For each email. */
  limits: Record<LimitName, Limit>;
  wrongPasswords: Limit;
  /** How many times an email's allowance a client address gets. */
  addressFactor: number;
  /** Whether only staff can edit a WHMCS client's customer number. */
  trustsCustomerNumber: boolean;
}
