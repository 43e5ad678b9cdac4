import { cacheTags } from '../../domain/cache-tags.ts';
import type { Account, Profile } from '../../domain/customer.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { accountLinks } from '../../providers/account-links.ts';
import type { PortalFlags } from '../../providers/salesforce/accounts.ts';
import { hasCode } from '../../providers/salesforce/errors.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

const conflict = (detail: string): Refusal => new Refusal('ACCOUNT_CONFLICT', { detail });

export function accountActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);

  async function findOnly(email: string): Promise<Account | undefined> {
    const found = await salesforce.findAccounts({ email });
    if (found.length > 1)
      throw conflict(`Several Accounts have this email: ${found.map(({ id }) => id).join(', ')}.`);
    return found[0];
  }

  /** The record's key comes from the email alone, so a guest and a signup that race make one Account. */
  function create(profile: Profile, writeKey: string): Promise<Account> {
    const { email } = profile;
    const portalKey = `account-${store.pseudonym(email)}`;
    return createKeyedRecord(once, {
      key: `${writeKey}.account`,
      send: () => salesforce.createAccount(portalKey, profile),
      look: async () => (await salesforce.findAccounts({ portalKey, email }))[0],
    }).catch(async (error: unknown) => {
      // A rule's match can be loose, so it never says whose the other record is.
      if (hasCode(error, 'DUPLICATES_DETECTED'))
        throw conflict(
          `A duplicate rule blocks a new Account for ${profile.lastName} ${profile.firstName}. If the match is theirs, give it this email; if not, create their Account by hand.`,
        );
      const isKeyTaken =
        hasCode(error, 'DUPLICATE_VALUE') && (await salesforce.findAccounts({ portalKey })).length > 0;
      if (!isKeyTaken) throw error;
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
      const existing = await findOnly(profile.email);
      const account = existing ?? (await create(profile, attemptKey(attempt)));
      // Another user's Account may have been merged into an existing one.
      const owner = await (existing ? links.ownerOf(account.id) : store.users.findByAccount(account.id));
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
      findOnly(guest.email)
        .then((existing) => existing ?? create(guest, key))
        .then(
          ({ id }) => id,
          (error: unknown) => {
            if (error instanceof Refusal && error.fault.code === 'ACCOUNT_CONFLICT') return undefined;
            throw error;
          },
        ),

    async flagAccount(accountId: string, flags: PortalFlags): Promise<void> {
      await links.write(accountId, async (id) => {
        await salesforce.flagAccount(id, flags);
        await store.cache.dropQuietly(cacheTags.account(id));
      });
    },
  };
}

export type AccountActivities = ReturnType<typeof accountActivities>;
