/** Limits that the tests' many customers, all on one address, would otherwise hit. */
export const RAISED_LIMITS = {
  LIMIT_SEND_CODE: '1000',
  LIMIT_GUEST_ELIGIBILITY: '1000',
  LIMIT_VERIFY_CODE: '1000',
  LIMIT_REFRESH: '1000',
  LIMIT_SIGNUPS: '1000',
  LIMIT_PASSWORD_RESETS: '1000',
  LIMIT_ADDRESS_FACTOR: '1000',
};
