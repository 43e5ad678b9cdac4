import { permanent } from '../error-entry.ts';

export const ACCESS_ERRORS = {
  INVALID_CREDENTIALS: permanent(401, 'The sign-in details are not correct.'),
  SESSION_EXPIRED: permanent(401, 'Your session has expired. Please verify your email address again.'),
  ACCOUNT_LOCKED: permanent(423, 'Too many wrong passwords. Please try again later.'),
  OTP_INVALID: permanent(401, 'That code is not correct.'),
  OTP_EXPIRED: permanent(401, 'That code has expired. Please sign in again.'),
  OTP_MAX_ATTEMPTS: permanent(401, 'Too many wrong codes. Please sign in again later.'),
  RESET_LINK_EXPIRED: permanent(401, 'This link has expired or was already used. Please ask for a new one.'),
  WRONG_ACCOUNT_STATUS: permanent(409, 'This email address needs a different way in. Please start again.'),
  ACCOUNT_CONFLICT: permanent(409, 'We need to check your records first. Our staff will contact you.'),
  LOGIN_NOT_RELINKABLE: permanent(409, 'This login cannot be moved there.'),
  UNKNOWN_CUSTOMER_NUMBER: permanent(422, 'We do not know that customer number.'),
};
