/** Limits that the tests' many customers, all on one address, would otherwise hit. */
export const RAISED_LIMITS = {};
