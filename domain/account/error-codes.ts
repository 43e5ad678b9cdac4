import { permanent } from '../error-entry.ts';

export const ACCOUNT_ERRORS = {
  ADDRESS_INCOMPLETE: permanent(409, 'Please complete your address first.'),
  SUBSCRIPTION_NOT_CANCELLABLE: permanent(409, 'This subscription cannot be cancelled here.'),
};
