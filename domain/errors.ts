import { ACCESS_ERRORS } from './access/error-codes.ts';
import { ACCOUNT_ERRORS } from './account/error-codes.ts';
import { COMMON_ERRORS } from './common-error-codes.ts';
import { LINE_ERRORS } from './lines/error-codes.ts';
import { ORDER_ERRORS } from './orders/error-codes.ts';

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
