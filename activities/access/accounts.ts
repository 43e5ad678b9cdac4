import type { Account, NewCase, Profile } from '../../domain/customer.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { PortalFlags } from '../../providers/salesforce/accounts.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

export function accountActivities({ salesforce, store, once }: Dependencies) {
  return {
    findAccounts: (email: string): Promise<Account[]> => salesforce.findAccounts({ email }),

    /** An Account has no undo: staff keep the lead, and the next signup finds it. */
    async findOrCreateAccount(profile: Profile, attempt: Attempt): Promise<Account> {
      const { email } = profile;
      const [account, ...others] = await salesforce.findAccounts({ email });
      if (others.length > 0)
        throw new Refusal('ACCOUNT_CONFLICT', { detail: 'Several Accounts have this email.' });
      if (account) return account;

      const portalKey = `account-${store.pseudonym(email)}`;
      return createKeyedRecord(once, {
        key: `${attemptKey(attempt)}.account`,
        send: () => salesforce.createAccount(portalKey, profile),
        look: async () => (await salesforce.findAccounts({ portalKey, email }))[0],
      });
    },

    flagAccount: (accountId: string, flags: PortalFlags): Promise<void> =>
      salesforce.flagAccount(accountId, flags),

    /** Opens one Case for each key, and returns its id. */
    openCase: (key: string, newCase: NewCase): Promise<string> =>
      createKeyedRecord(once, {
        key,
        send: () => salesforce.createCase(key, newCase),
        look: () => salesforce.findCaseId(key),
      }),
  };
}

export type AccountActivities = ReturnType<typeof accountActivities>;
