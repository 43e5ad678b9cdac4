import { ACCESS_ERRORS } from './error-codes/access.ts';
import { ACCOUNT_ERRORS } from './error-codes/account.ts';
import { COMMON_ERRORS } from './error-codes/common.ts';
import { LINE_ERRORS } from './error-codes/lines.ts';
import { ORDER_ERRORS } from './error-codes/orders.ts';

/** Every code that reaches a caller, a Salesforce Order or the `ErrorCode` search attribute. */
export const ERRORS = {
  ...COMMON_ERRORS,
  ...ACCESS_ERRORS,
  ...ORDER_ERRORS,
  ...ACCOUNT_ERRORS,
  ...LINE_ERRORS,
};

export type ErrorCode = keyof typeof ERRORS;

/** Maps a path such as `address.postcode` to its problem. */
export type FieldProblems = Record<string, string>;
