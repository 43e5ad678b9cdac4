import { z } from 'zod';
import type { AccessSettings } from '../../api/routes/access/settings.ts';
import { HOUR, MINUTE } from '../../domain/time.ts';
import type { ApiSettings } from './api.ts';
import { count, flag, httpUrl } from './values.ts';

export const access = z.object({
  PASSWORD_RESET_URL: httpUrl.optional(),
  WHMCS_CUSTOMER_NUMBER_TRUSTED: flag.default(false),
  LIMIT_SEND_CODE: count.default(5),
  LIMIT_GUEST_ELIGIBILITY: count.default(5),
  LIMIT_VERIFY_CODE: count.default(10),
  LIMIT_SIGN_IN_CODES: count.default(30),
  LIMIT_REFRESH: count.default(10),
  LIMIT_SIGNUPS: count.default(3),
  LIMIT_PASSWORD_RESETS: count.default(3),
  LIMIT_WRONG_PASSWORDS: count.default(5),
  LOCKOUT_MS: count.default(15 * MINUTE),
  LIMIT_ADDRESS_FACTOR: count.default(10),
  LIMIT_USER_REQUESTS: count.default(600),
  LIMIT_USER_COSTLY: count.default(60),
});

const inFiveMinutes = (points: number) => ({ points, windowMs: 5 * MINUTE });
const inAnHour = (points: number) => ({ points, windowMs: HOUR });

export const accessSettings = (settings: z.output<typeof access> & ApiSettings): AccessSettings => ({
  passwordResetUrl:
    settings.PASSWORD_RESET_URL ?? `${settings.PORTAL_ORIGINS[0] ?? 'http://localhost:3000'}/reset-password`,
  limits: {
    'send-code': inFiveMinutes(settings.LIMIT_SEND_CODE),
    'guest-eligibility': inFiveMinutes(settings.LIMIT_GUEST_ELIGIBILITY),
    'verify-code': inFiveMinutes(settings.LIMIT_VERIFY_CODE),
    'verify-otp': inFiveMinutes(settings.LIMIT_VERIFY_CODE),
    'sign-in-code': inFiveMinutes(settings.LIMIT_SIGN_IN_CODES),
    refresh: inFiveMinutes(settings.LIMIT_REFRESH),
    signup: inAnHour(settings.LIMIT_SIGNUPS),
    'change-email': inFiveMinutes(settings.LIMIT_SEND_CODE),
    'password-reset': inAnHour(settings.LIMIT_PASSWORD_RESETS),
  },
  wrongPasswords: { points: settings.LIMIT_WRONG_PASSWORDS, windowMs: settings.LOCKOUT_MS },
  addressFactor: settings.LIMIT_ADDRESS_FACTOR,
  trustsCustomerNumber: settings.WHMCS_CUSTOMER_NUMBER_TRUSTED,
});
