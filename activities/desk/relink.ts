import { cacheTags } from '../../domain/cache-tags.ts';
import type { Account, Customer } from '../../domain/customer.ts';
import type { Login } from '../../domain/desk/person.ts';
import {
  cannotRelink,
  intendedClientId,
  intendedEmail,
  parseRelink,
  type Links,
} from '../../domain/desk/relink.ts';
import type { Dependencies } from '../dependencies.ts';

export function refuseIfTaken(what: string, holder: Customer | undefined, login: Login): void {
  if (holder && holder.id !== login.userId)
    throw cannotRelink(
      `${what} belongs to the login ${holder.email}. If that one is not wanted, close it first.`,
    );
}

export function relinkAccountActivities({ salesforce, store }: Dependencies<'salesforce'>) {
  return {
    async checkNewAccount(login: Login, request: unknown): Promise<Account> {
      const named = parseRelink(request).account ?? login.sfAccountId;
      const id = await salesforce.findSurvivor(named);
      const [account] = id ? await salesforce.findAccounts({ id }) : [];
      if (!account)
        throw cannotRelink(
          `Salesforce shows no Account ${named}. Name the customer's present one with --account.`,
        );
      refuseIfTaken(`Account ${account.id}`, await store.users.findByAccount(account.id), login);
      if (account.whmcsClientId && account.id !== login.sfAccountId)
        refuseIfTaken(
          `The client that Account ${account.id} names`,
          await store.users.findByClient(account.whmcsClientId),
          login,
        );
      return account;
    },

    /** Leaves alone an email that staff have put there. */
    async updateAccountLinks(
      auditId: string,
      login: Login,
      account: Account,
      { email, whmcsClientId }: Links,
    ): Promise<void> {
      const hasOldEmail = account.email === login.email && email !== login.email;
      if (account.whmcsClientId === whmcsClientId && !hasOldEmail) return;
      // A run that is reset must not write over a later move.
      if (await store.audit.has(auditId)) return;
      await salesforce.linkAccount(account.id, whmcsClientId, hasOldEmail ? email : undefined);
      await store.cache.dropQuietly(cacheTags.account(account.id));
    },
  };
}

export function relinkClientActivities({ whmcs, store: { users } }: Dependencies<'whmcs'>) {
  return {
    async checkNewClient(login: Login, request: unknown, account: Account): Promise<Links> {
      const wanted = parseRelink(request);
      const own = await whmcs.findClient(login.whmcsClientId);
      const id = intendedClientId(wanted, own, account);
      const client = id ? await whmcs.findClient(id) : undefined;
      const found = wanted.client
        ? client
        : (client ?? (await whmcs.findClientByEmail(wanted.email ?? login.email)) ?? own);
      if (!found)
        throw cannotRelink(
          `WHMCS has no client ${id ?? login.whmcsClientId}. Name the customer's present one with --client.`,
        );
      refuseIfTaken(`WHMCS client ${found.id}`, await users.findByClient(found.id), login);
      const email = intendedEmail(wanted, login, found, account);
      refuseIfTaken('That email', await users.findByEmail(email), login);
      return { email, whmcsClientId: found.id, sfAccountId: account.id };
    },
  };
}

export type RelinkAccountActivities = ReturnType<typeof relinkAccountActivities>;
export type RelinkClientActivities = ReturnType<typeof relinkClientActivities>;
