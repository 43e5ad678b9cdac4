import { isComplete } from '../../domain/account/address-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { Account, Profile } from '../../domain/customer.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { accountLinks } from '../../providers/account-links.ts';
import type { PortalFlags } from '../../providers/salesforce/accounts.ts';
import { hasCode } from '../../providers/salesforce/errors.ts';
import { waitForEmailChange } from '../account/email-in-portal.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

const conflict = (detail: string): Refusal => new Refusal('ACCOUNT_CONFLICT', { detail });

const hasName = (account: Account, { firstName, lastName }: Profile): boolean =>
  account.firstName === firstName && account.lastName === lastName;

interface LinkedAccount extends Account {
  /** Kaitsu made it earlier, and nobody has signed up with it, so it may hold what a guest typed. */
  isUnverifiedLead?: boolean;
}

export function accountActivities(dependencies: Dependencies<'salesforce'>) {
  const { salesforce, store, once } = dependencies;
  const keyOf = (email: string): string => `account-${store.pseudonym(email)}`;
  const links = accountLinks(salesforce, store.users);

  async function findOnly(email: string): Promise<Account | undefined> {
    const found = await salesforce.findAccounts({ email });
    if (found.length > 1)
      throw conflict(`Several Accounts have this email: ${found.map(({ id }) => id).join(', ')}.`);
    return found[0];
  }

  async function userless(accounts: Account[]): Promise<Account[]> {
    const owners = await Promise.all(accounts.map(({ id }) => links.ownerOf(id)));
    return accounts.filter((_, index) => !owners[index]);
  }

  /** The Account that staff have tied to a client, under another email. */
  async function findOfClient(whmcsClientId: number, trustedNumber?: string): Promise<Account | undefined> {
    const naming = await userless(await salesforce.findAccounts({ whmcsClientId: String(whmcsClientId) }));
    if (naming.length > 1)
      throw conflict(
        `Several Accounts name WHMCS client ${whmcsClientId}: ${naming.map(({ id }) => id).join(', ')}.`,
      );
    if (naming[0] || !trustedNumber) return naming[0];
    const [numbered] = await userless(await salesforce.findAccounts({ customerNumber: trustedNumber }));
    return numbered?.whmcsClientId ? undefined : numbered;
  }

  /** Whether the Account is a customer's who has left this email. A lead with another email may be this person still. */
  async function hasMovedOn(account: Account, email: string): Promise<boolean> {
    const owner = await links.ownerOf(account.id);
    return owner ? owner.email !== email : account.whmcsClientId !== undefined;
  }

  /** The record's key comes from the email alone, so a guest and a signup that race make one Account. */
  function create(profile: Profile, writeKey: string, portalKey = keyOf(profile.email)): Promise<Account> {
    const { email } = profile;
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
      const [holder] = hasCode(error, 'DUPLICATE_VALUE') ? await salesforce.findAccounts({ portalKey }) : [];
      if (!holder) throw error;
      // Those who race all meet the same holder, and so agree on the next key too.
      if (await hasMovedOn(holder, email)) return create(profile, writeKey, `${keyOf(email)}-${holder.id}`);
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
    async findOrCreateAccount(
      profile: Profile,
      attempt: Attempt,
      whmcsClientId?: number,
      trustedNumber?: string,
    ): Promise<LinkedAccount> {
      await waitForEmailChange(dependencies, profile.email);
      const existing =
        (await findOnly(profile.email)) ??
        (whmcsClientId ? await findOfClient(whmcsClientId, trustedNumber) : undefined);
      const account = existing ?? (await create(profile, attemptKey(attempt)));
      // Another user's Account may have been merged into an existing one.
      const owner = await (existing ? links.ownerOf(account.id) : store.users.findByAccount(account.id));
      if (owner && owner.email !== profile.email)
        throw conflict(`Account ${account.id} belongs to another user.`);
      if (!owner && account.whmcsClientId && account.whmcsClientId !== whmcsClientId)
        throw conflict(
          `Account ${account.id} names WHMCS client ${account.whmcsClientId}, which has another email.`,
        );
      const isLead = !owner && !account.whmcsClientId && account.portalKey?.startsWith(keyOf(profile.email));
      // One that seems new can be a guest's too, who made it a moment earlier.
      return {
        ...account,
        isUnverifiedLead: isLead && (existing !== undefined || !hasName(account, profile)),
      };
    },

    replaceLeadDetails(accountId: string, owner: Profile, attempt: Attempt): Promise<void> {
      const { firstName, lastName, phone } = owner;
      const address = owner.address && isComplete(owner.address) ? owner.address : undefined;
      return once.change({
        key: `${attemptKey(attempt)}.lead-details`,
        send: () =>
          links.write(accountId, (id) =>
            salesforce.setAccountDetails(id, { firstName, lastName, phone, address }),
          ),
        whenUnsure: 'resend',
      });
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
