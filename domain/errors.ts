export type ErrorCategory = 'PERMANENT' | 'RETRIABLE' | 'TRANSIENT';

interface ErrorEntry {
  status: number;
  category: ErrorCategory;
  /** Fit to show a customer. */
  message: string;
}

const permanent = (status: number, message: string): ErrorEntry => ({
  status,
  category: 'PERMANENT',
  message,
});
const retriable = (status: number, message: string): ErrorEntry => ({
  status,
  category: 'RETRIABLE',
  message,
});

const OUTAGE: ErrorEntry = {
  status: 503,
  category: 'TRANSIENT',
  message: 'This service is unavailable at the moment. Please try again later.',
};
const PROVIDER_REFUSAL = permanent(
  422,
  'We could not accept these details. Please check them or contact support.',
);
const ORDER_NEEDS_STAFF = permanent(409, 'We could not process this order. Our staff are looking into it.');

/** Every code that reaches a caller, a Salesforce Order or the `ErrorCode` search attribute. */
export const ERRORS = {
  // Any request
  VALIDATION_FAILED: permanent(400, 'Some fields are missing or not valid.'),
  UNAUTHENTICATED: permanent(401, 'Please sign in.'),
  INVALID_SIGNATURE: permanent(401, 'The request could not be verified.'),
  CSRF_FAILED: permanent(403, 'This page has expired. Please reload it and try again.'),
  NOT_FOUND: permanent(404, 'We could not find that.'),
  BODY_TOO_LARGE: permanent(413, 'The request is larger than 100 KB.'),
  IDEMPOTENCY_KEY_REUSED: permanent(422, 'This Idempotency-Key was used for a different request.'),
  RATE_LIMITED: retriable(429, 'Too many attempts. Please wait and try again.'),
  STILL_PROCESSING: retriable(
    503,
    'We are still working on this. Please send the request again in a moment.',
  ),
  SERVICE_UNAVAILABLE: OUTAGE,
  INTERNAL_ERROR: { ...OUTAGE, status: 500 },

  // Getting started and signing in
  INVALID_CREDENTIALS: permanent(401, 'The sign-in details are not correct.'),
  SESSION_EXPIRED: permanent(401, 'Your session has expired. Please verify your email address again.'),
  ACCOUNT_LOCKED: permanent(423, 'Too many wrong passwords. Please try again later.'),
  WRONG_ACCOUNT_STATUS: permanent(409, 'This email address needs a different way in. Please start again.'),
  ACCOUNT_CONFLICT: permanent(409, 'We need to check your records first. Our staff will contact you.'),
  UNKNOWN_CUSTOMER_NUMBER: permanent(422, 'We do not know that customer number.'),

  // Placing an order
  PAYMENT_METHOD_MISSING: permanent(409, 'Please add a payment method first.'),
  NOT_ELIGIBLE: permanent(409, 'This plan is not available to you.'),
  INTERNET_ALREADY_ORDERED: permanent(409, 'You have an Internet service or an open Internet order.'),
  UNKNOWN_SKU: permanent(422, 'One of these products cannot be ordered.'),
  INVALID_CART: permanent(422, 'These products cannot be ordered together.'),
  ORDER_NOT_WITHDRAWABLE: permanent(409, 'This order can no longer be withdrawn. Please contact support.'),

  // Fulfilling an order
  ORDER_NOT_FOUND: permanent(404, 'We could not find that order.'),
  ORDER_INVALID: ORDER_NEEDS_STAFF,
  ORDER_CHANGED: ORDER_NEEDS_STAFF,
  CUSTOMER_NOT_MAPPED: ORDER_NEEDS_STAFF,
  WHMCS_ORDER_INCOMPLETE: ORDER_NEEDS_STAFF,
  SIM_NOT_ASSIGNED: ORDER_NEEDS_STAFF,
  CARRIER_OVERDUE: OUTAGE,

  // Any run
  CANCELLED: permanent(409, 'Our staff stopped this request.'),
  OUTCOME_UNKNOWN: OUTAGE,
  ATTEMPT_SUPERSEDED: OUTAGE,

  // Providers
  SALESFORCE_REFUSED: PROVIDER_REFUSAL,
  SALESFORCE_UNAVAILABLE: OUTAGE,
  SALESFORCE_MISCONFIGURED: OUTAGE,
  WHMCS_REFUSED: PROVIDER_REFUSAL,
  WHMCS_UNAVAILABLE: OUTAGE,
  WHMCS_MISCONFIGURED: OUTAGE,
  FREEBIT_REFUSED: PROVIDER_REFUSAL,
  FREEBIT_UNAVAILABLE: OUTAGE,
  FREEBIT_MISCONFIGURED: OUTAGE,
  MAIL_REFUSED: PROVIDER_REFUSAL,
  MAIL_UNAVAILABLE: OUTAGE,
  MAIL_MISCONFIGURED: OUTAGE,
} satisfies Record<string, ErrorEntry>;

export type ErrorCode = keyof typeof ERRORS;

/** Maps a path such as `address.postcode` to its problem. */
export type FieldProblems = Record<string, string>;
