import {
  emailChangeIds,
  emailInUse,
  type EmailChange,
  type EmailHolder,
  type WhmcsHolders,
} from '../../domain/account/email-change.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { accountLinks } from '../../providers/account-links.ts';
import { isEmailTaken } from '../../providers/whmcs/emails.ts';
import type { Dependencies } from '../dependencies.ts';
import type { Once } from '../once.ts';

/** One place that holds the customer's email. */
interface EmailField<Id> {
  name: string;
  read: (change: EmailChange, id: Id) => Promise<string | undefined>;
  write: (id: Id, email: string | null) => Promise<void>;
}

/** A run that was terminated may have a write or an undo on its way, which would outdate what is read now. */
const waitForEarlierRuns = (once: Once, whmcsClientId: number): Promise<void> =>
  once.waitForOthers(emailChangeIds.prefix(whmcsClientId), '');

/** The step that gives a field the new email, and its undo. */
function stepsFor<Id>(once: Once, { name, read, write }: EmailField<Id>) {
  const keyOf = (attempt: Attempt): string => `${attemptKey(attempt)}.${name}`;
  const hasNewEmail = async (change: EmailChange, id: Id) => (await read(change, id)) === change.newEmail;

  return {
    set: (change: EmailChange, { id }: EmailHolder<Id>, attempt: Attempt): Promise<void> =>
      once.change({
        key: keyOf(attempt),
        attempt,
        send: () => write(id, change.newEmail),
        hasHappened: () => hasNewEmail(change, id),
      }),

    /** Leaves alone an email that staff have put there since. */
    restore: async (change: EmailChange, { id, email }: EmailHolder<Id>, attempt: Attempt): Promise<void> => {
      const key = keyOf(attempt);
      if (!(await once.findForUndo({ key, look: async () => (await hasNewEmail(change, id)) || undefined })))
        return;
      await once.change({
        key: `${key}.undo`,
        send: async () => {
          if (await hasNewEmail(change, id)) await write(id, email);
        },
        hasHappened: async () => !(await hasNewEmail(change, id)),
      });
    },
  };
}

export function clientEmailActivities({ whmcs, once }: Dependencies<'whmcs'>) {
  function explain(error: unknown): never {
    throw isEmailTaken(error) ? emailInUse('Another WHMCS client or user') : error;
  }

  const client = stepsFor<number>(once, {
    name: 'client',
    read: async (_, id) => (await whmcs.readEmails(id)).client.email,
    write: (id, email) => whmcs.setClientEmail(id, email ?? '').catch(explain),
  });
  const owner = stepsFor<number>(once, {
    name: 'owner',
    read: async ({ customer }) => (await whmcs.readEmails(customer.whmcsClientId)).owner?.email,
    write: (id, email) => whmcs.setUserEmail(id, email ?? '').catch(explain),
  });

  return {
    async checkEmailInWhmcs({ customer, newEmail }: EmailChange): Promise<WhmcsHolders> {
      await waitForEarlierRuns(once, customer.whmcsClientId);
      const own = await whmcs.readEmails(customer.whmcsClientId);
      // Staff may have changed it to shut out whoever holds this session.
      if (own.client.email !== customer.email && own.client.email !== newEmail) {
        throw new Refusal('ACCOUNT_CONFLICT', {
          detail: `Staff have given WHMCS client ${own.client.id} another email. Run \`kaitsu relink\`.`,
        });
      }
      const clientId = (await whmcs.findClientByEmail(newEmail))?.id;
      if (clientId && clientId !== own.client.id) throw emailInUse(`WHMCS client ${clientId}`);
      const userId = await whmcs.findUserId(newEmail);
      if (userId && userId !== own.owner?.id) throw emailInUse(`WHMCS user ${userId}`);
      return {
        client: own.client.email === newEmail ? undefined : own.client,
        owner: own.owner?.email === customer.email ? own.owner : undefined,
      };
    },

    setClientEmail: client.set,
    restoreClientEmail: client.restore,
    setOwnerEmail: owner.set,
    restoreOwnerEmail: owner.restore,
  };
}

export function accountEmailActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  const find = async (id: string) =>
    (await links.read(id, (live) => salesforce.findAccounts({ id: live })))[0];

  const account = stepsFor<string>(once, {
    name: 'person-email',
    read: async (_, id) => (await find(id))?.email,
    write: (id, email) => links.write(id, (live) => salesforce.setAccountEmail(live, email)),
  });

  return {
    /** The Account, unless it has the new email already. */
    async checkEmailInSalesforce({
      customer,
      newEmail,
    }: EmailChange): Promise<EmailHolder<string> | undefined> {
      await waitForEarlierRuns(once, customer.whmcsClientId);
      const { id = customer.sfAccountId, email = null } = (await find(customer.sfAccountId)) ?? {};
      const other = (await salesforce.findAccounts({ email: newEmail })).find((each) => each.id !== id);
      if (other) throw emailInUse(`Account ${other.id}`);
      return email === newEmail ? undefined : { id, email };
    },

    setAccountEmail: account.set,
    restoreAccountEmail: account.restore,
  };
}

export type ClientEmailActivities = ReturnType<typeof clientEmailActivities>;
export type AccountEmailActivities = ReturnType<typeof accountEmailActivities>;
