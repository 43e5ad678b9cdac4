import { permanent } from '../error-entry.ts';

export const ACCOUNT_ERRORS = {
  ADDRESS_INCOMPLETE: permanent(409, 'Please complete your address first.'),
  EMAIL_IN_USE: permanent(409, 'That email address belongs to another customer record.'),
  SUBSCRIPTION_NOT_CANCELLABLE: permanent(409, 'This subscription cannot be cancelled here.'),
};
