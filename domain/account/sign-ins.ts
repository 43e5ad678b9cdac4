export interface SignIn {
  sfAccountId: string;
  signedInAt: Date;
}

/** The most records that one call to Salesforce can change. */
export const SIGN_INS_A_CALL = 200;
