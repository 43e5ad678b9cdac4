export const ACCOUNT_ERRORS = {};
