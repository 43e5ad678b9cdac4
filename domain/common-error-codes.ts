import { OUTAGE, permanent, retriable } from './error-entry.ts';

// What a customer sends is checked before a provider sees it, so its refusal is not put down to them.
const PROVIDER_REFUSAL = permanent(422, 'We could not complete this request. Our support team can help.');

export const COMMON_ERRORS = {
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
};
