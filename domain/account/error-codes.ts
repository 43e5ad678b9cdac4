import { permanent } from '../error-entry.ts';

export const ACCOUNT_ERRORS = {
  ADDRESS_INCOMPLETE: permanent(409, 'Please complete your address first.'),
  CASE_CLOSED: permanent(409, 'This case is closed. Please open a new one.'),
  EMAIL_IN_USE: permanent(409, 'That email address belongs to another customer record.'),
  FILE_TOO_LARGE: permanent(413, 'The file is larger than 5 MB.'),
  UNSUPPORTED_FILE: permanent(422, 'Please send a JPEG, PNG or PDF file.'),
  ID_ALREADY_SUBMITTED: permanent(409, 'We already have your identity document.'),
  ID_NOT_VERIFIED: permanent(409, 'We need to verify your identity before you can order this.'),
  NAME_LOCKED: permanent(
    409,
    'Your name must match your identity document. Contact support if it has changed.',
  ),
  SUBSCRIPTION_NOT_CANCELLABLE: permanent(409, 'This subscription cannot be cancelled here.'),
};
