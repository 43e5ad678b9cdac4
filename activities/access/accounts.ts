import { cacheTags } from '../../domain/cache-tags.ts';
import type { Account, Profile } from '../../domain/customer.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { refusedWith } from '../../providers/call.ts';
import type { PortalFlags } from '../../providers/salesforce/accounts.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

const conflict = (detail: string): Refusal => new Refusal('ACCOUNT_CONFLICT', { detail });

export function accountActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  /** The record's key comes from the email alone, so a guest and a signup that race make one Account. */
  async function findOrCreate(profile: Profile, writeKey: string): Promise<Account> {
    const { email } = profile;
    const found = await salesforce.findAccounts({ email });
    if (found.length > 1)
      throw conflict(`Several Accounts have this email: ${found.map(({ id }) => id).join(', ')}.`);
    if (found[0]) return found[0];

    const portalKey = `account-${store.pseudonym(email)}`;
    return createKeyedRecord(once, {
      key: `${writeKey}.account`,
      send: () => salesforce.createAccount(portalKey, profile),
      look: async () => (await salesforce.findAccounts({ portalKey, email }))[0],
    }).catch((error: unknown) => {
      if (!refusedWith(error, 'DUPLICATE_VALUE')) throw error;
      throw conflict(
        `The Account with the portal key ${portalKey} was made for this email, and now has another.`,
      );
    });
  }

  return {
    findAccounts: (email: string): Promise<Account[]> => salesforce.findAccounts({ email }),

    findAccountByNumber: async (customerNumber: string): Promise<Account | undefined> =>
      (await salesforce.findAccounts({ customerNumber }))[0],

    /** An Account has no undo: staff keep the lead, and the next signup finds it. */
    async findOrCreateAccount(profile: Profile, attempt: Attempt, whmcsClientId?: number): Promise<Account> {
      const account = await findOrCreate(profile, attemptKey(attempt));
      const owner = await store.users.findByAccount(account.id);
      if (owner && owner.email !== profile.email)
        throw conflict(`Account ${account.id} belongs to another user.`);
      if (!owner && account.whmcsClientId && account.whmcsClientId !== whmcsClientId)
        throw conflict(
          `Account ${account.id} names WHMCS client ${account.whmcsClientId}, which has another email.`,
        );
      return account;
    },

    /** The id of a guest's Account, unless it is unclear which is theirs. An existing one is left as it is. */
    findOrCreateLead: (guest: Profile, key: string): Promise<string | undefined> =>
      findOrCreate(guest, key).then(
        ({ id }) => id,
        (error: unknown) => {
          if (error instanceof Refusal && error.fault.code === 'ACCOUNT_CONFLICT') return undefined;
          throw error;
        },
      ),

    async flagAccount(accountId: string, flags: PortalFlags): Promise<void> {
      await salesforce.flagAccount(accountId, flags);
      await store.cache.dropQuietly(cacheTags.account(accountId));
    },
  };
}

export type AccountActivities = ReturnType<typeof accountActivities>;
