import { hasLoginEmail } from '../../domain/access/standing.ts';
import type { BillingClient } from '../../domain/billing.ts';
import type { Profile } from '../../domain/customer.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, processIds, type Attempt } from '../../domain/ids.ts';
import { isDuplicateEmail, type ClientChanges } from '../../providers/whmcs/clients.ts';
import { waitForEmailChange } from '../account/email-in-portal.ts';
import type { Dependencies } from '../dependencies.ts';

/** In the client's staff notes. It is how a signup recognises a client that it made. */
const marker = (attempt: Attempt): string => `[${attemptKey(attempt)}]`;

const withNote = ({ notes }: BillingClient, note: string): string => `${notes}\n${note}`.trim();

export function billingClientActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store, once } = dependencies;
  const madeBySignup = ({ notes, email }: BillingClient): boolean =>
    notes.includes(processIds.signup(store.pseudonym(email)));

  const clientWrite = (email: string, attempt: Attempt) => ({
    key: `${attemptKey(attempt)}.client`,
    async look(): Promise<number | undefined> {
      const client = await whmcs.findClientByEmail(email);
      return client?.notes.includes(marker(attempt)) ? client.id : undefined;
    },
  });

  /** Takes back the client that an undone signup left behind. Anyone else's is refused. */
  async function takeBack(email: string, details: ClientChanges, note: string): Promise<number> {
    const client = await whmcs.findClientByEmail(email);
    if (!client)
      throw new Refusal('ACCOUNT_CONFLICT', { detail: 'A WHMCS user with no client holds this email.' });
    if (!madeBySignup(client) || client.status === 'Closed') throw new Refusal('WRONG_ACCOUNT_STATUS');
    await whmcs.updateClient(client.id, { ...details, status: 'Active', notes: withNote(client, note) });
    return client.id;
  }

  /** The client with this email, unless an undone signup left it behind. */
  async function findClient(email: string): Promise<BillingClient | undefined> {
    const client = await whmcs.findClientByEmail(email);
    if (!client || (client.status === 'Inactive' && madeBySignup(client))) return undefined;
    // Staff may have written anything in the notes, so they stay out of history.
    return { ...client, notes: '' };
  }

  return {
    findClient,

    async isOldEmail(email: string): Promise<boolean> {
      const user = await store.users.findByEmail(email);
      return user !== undefined && !hasLoginEmail(await whmcs.findClient(user.whmcsClientId), user);
    },

    async readClientToMigrate(email: string): Promise<BillingClient> {
      await waitForEmailChange(dependencies, email);
      const client = await findClient(email);
      if (!client) throw new Refusal('WRONG_ACCOUNT_STATUS');
      const owner = await store.users.findByClient(client.id);
      if (owner && owner.email !== email)
        throw new Refusal('ACCOUNT_CONFLICT', {
          detail: `WHMCS client ${client.id} belongs to the portal user ${owner.email}. If that is the same person, run \`kaitsu relink ${owner.id} --email ${email}\`.`,
        });
      if (client.status === 'Closed')
        throw new Refusal('ACCOUNT_CONFLICT', {
          detail: `WHMCS client ${client.id} is Closed. If the customer is coming back, make it Active.`,
        });
      return client;
    },

    /** A client keeps the number that it has, which is on its invoices. */
    async setCustomerNumber(clientId: number, customerNumber: string): Promise<void> {
      await once.change({
        key: `client-${clientId}.customer-number.${store.pseudonym(customerNumber)}`,
        async send() {
          const client = await whmcs.getClient(clientId);
          if (!client.customerNumber?.trim()) await whmcs.updateClient(clientId, { customerNumber });
        },
        whenUnsure: 'resend',
      });
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },

    createClient(profile: Profile, customerNumber: string | undefined, attempt: Attempt): Promise<number> {
      const { email, firstName, lastName, phone, company = '', address } = profile;
      const details = { firstName, lastName, phone, company, address, customerNumber };
      const note = `Portal signup ${marker(attempt)}`;
      return once.write({
        ...clientWrite(email, attempt),
        attempt,
        send: () =>
          whmcs.addClient(email, { ...details, notes: note }).catch((error: unknown) => {
            if (isDuplicateEmail(error)) return takeBack(email, details, note);
            throw error;
          }),
      });
    },

    async deactivateClient(email: string, attempt: Attempt): Promise<void> {
      const id = await once.findForUndo(clientWrite(email, attempt));
      const owner = id && (await store.users.findByClient(id));
      if (!id || (owner && owner.createdBy !== attemptKey(attempt))) return;
      const note = `Signup ${marker(attempt)} was undone. Please review.`;
      await once.change({
        key: `${attemptKey(attempt)}.deactivate-client`,
        send: async () =>
          whmcs.updateClient(id, { status: 'Inactive', notes: withNote(await whmcs.getClient(id), note) }),
        hasHappened: async () => (await whmcs.getClient(id)).notes.includes(note),
      });
    },
  };
}

export type BillingClientActivities = ReturnType<typeof billingClientActivities>;
