// A stored Account id can outlive its record, since staff merge and delete Accounts.
import type { Customer } from '../domain/customer.ts';
import { ProviderError } from './call.ts';
import { hasCode } from './salesforce/errors.ts';
import type { Salesforce } from './salesforce/index.ts';

/** What this needs of the store of users. */
interface Users {
  findByAccount(sfAccountId: string): Promise<Customer | undefined>;
  /** False if the new Account is another user's. */
  moveToAccount(userId: string, sfAccountId: string): Promise<boolean>;
}

const LOST = 'ACCOUNT_LOST';

function lost(id: string, problem: string): ProviderError {
  const detail = `Salesforce Account ${id} ${problem}`;
  const cause = { id: `${LOST} ${id}`, label: `${LOST}: ${detail}` };
  return new ProviderError('Salesforce', 'misconfigured', detail, cause.id, cause);
}

/** The Account is gone, and only staff can say which one is the customer's now. */
export const isAccountLost = (error: unknown): error is ProviderError => hasCode(error, LOST);

/** Whether a write's refusal could mean that its Account was merged or deleted. */
export const mayBeGone = (error: unknown): boolean =>
  hasCode(
    error,
    'ENTITY_IS_DELETED',
    'NOT_FOUND',
    'INVALID_CROSS_REFERENCE_KEY',
    'INSUFFICIENT_ACCESS_ON_CROSS_REFERENCE_ENTITY',
  );

/** Every use of a stored Account id goes through here, which follows a merge and moves the user with it. */
export function accountLinks(salesforce: Salesforce, users: Users) {
  /** Salesforce forgets a merge with the Recycle Bin. An Account with both the email and the client is still theirs. */
  async function recognise({ email, whmcsClientId }: Customer): Promise<string | undefined> {
    const [match, rival] = (await salesforce.findAccounts({ email })).filter(
      (account) => account.whmcsClientId === whmcsClientId,
    );
    return rival ? undefined : match?.id;
  }

  /** The id under which the Account lives now. */
  async function follow(id: string): Promise<string> {
    const traced = await salesforce.findSurvivor(id);
    if (traced === id) return id;
    const user = await users.findByAccount(id);
    const survivor = traced ?? (user && (await recognise(user)));
    if (!survivor)
      throw lost(id, "is deleted, or hidden from Kaitsu's user. Restore it, or relink its customer.");
    if (user && !(await users.moveToAccount(user.id, survivor)))
      throw lost(
        id,
        `was merged into ${survivor}, which is another portal user's. Relink or close one of the two logins.`,
      );
    return survivor;
  }

  return {
    follow,

    /** An Account that is gone reads as one with no records, so an empty answer is checked. */
    async read<T>(id: string, read: (id: string) => Promise<T[]>): Promise<T[]> {
      const found = await read(id);
      const current = found.length > 0 ? id : await follow(id);
      return current === id ? found : read(current);
    },

    async write<T>(id: string, write: (id: string) => Promise<T>): Promise<T> {
      try {
        return await write(id);
      } catch (error) {
        const current = mayBeGone(error) ? await follow(id) : id;
        if (current === id) throw error;
        return write(current);
      }
    },

    /** The user of a live Account, who may still be linked to one that was merged into it. */
    async ownerOf(id: string): Promise<Customer | undefined> {
      const owner = await users.findByAccount(id);
      if (owner) return owner;
      const merged = await Promise.all(
        (await salesforce.listMergedInto(id)).map((loser) => users.findByAccount(loser)),
      );
      const [heir, rival] = merged.filter((user) => user !== undefined);
      if (heir && rival)
        throw lost(
          heir.sfAccountId,
          `and ${rival.sfAccountId}, of two portal users, were merged into ${id}. Relink one of them.`,
        );
      if (heir) await users.moveToAccount(heir.id, id);
      return heir && users.findByAccount(id);
    },
  };
}

export type AccountLinks = ReturnType<typeof accountLinks>;
