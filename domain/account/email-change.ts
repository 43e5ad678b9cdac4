import type { Customer } from '../customer.ts';
import { Refusal } from '../faults.ts';

export interface EmailChange {
  /** Names the change in the ledger and the audit trail. */
  id: string;
  /** As they were when they asked, with the old email. */
  customer: Pick<Customer, 'id' | 'email' | 'sfAccountId' | 'whmcsClientId'>;
  newEmail: string;
  /** The session that asked, and so stays signed in. The id alone opens nothing. */
  sessionId?: string;
  /** The user's, when they asked. If it has risen since, staff have moved the login. */
  accessGeneration: number;
}

/** A provider's record that holds the customer's email. */
export interface EmailHolder<Id> {
  id: Id;
  /** What it held before the change, which an undo puts back. */
  email: string | null;
}

/** The WHMCS records that have yet to get the new email. */
export interface WhmcsHolders {
  client?: EmailHolder<number>;
  /** The user who owns the client, if that has the old email. */
  owner?: EmailHolder<number>;
}

export const emailChangeIds = {
  run: (whmcsClientId: number): string => `change-email-${whmcsClientId}`,
  /** What the ids of a client's changes, and so the keys of their writes, start with. */
  prefix: (whmcsClientId: number): string => `email-change-${whmcsClientId}-`,
  change: (whmcsClientId: number, codeId: string, accessGeneration: number): string =>
    `${emailChangeIds.prefix(whmcsClientId)}${codeId}-${accessGeneration}`,
  codes: (userId: string, emailHash: string): string => `email-change-codes-${userId}-${emailHash}`,
};

export const emailInUse = (holder: string): Refusal =>
  new Refusal('EMAIL_IN_USE', { detail: `${holder} has the new email.` });
