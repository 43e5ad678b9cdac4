/** Ids of the runs that let a person in. Like all ids, they hold no personal data. */
export const accessIds = {
  signInCodes: (emailHash: string): string => `sign-in-codes-${emailHash}`,
  loginHandoff: (codeId: string): string => `login-handoff-${codeId}`,
  passwordReset: (id: string): string => `password-reset-${id}`,
  passwordNotice: (id: string): string => `password-notice-${id}`,
  /** Also the Case's key, so that a guest who then signs up has one Case for one address. */
  eligibility: (emailAndAddressHash: string): string => `eligibility-${emailAndAddressHash}`,
};
