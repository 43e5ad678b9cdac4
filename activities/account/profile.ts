import {
  clientFieldsIn,
  pick,
  type AccountDetails,
  type AccountSync,
  type ProfileChange,
} from '../../domain/account/profile-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { accountLinks } from '../../providers/account-links.ts';
import type { Dependencies } from '../dependencies.ts';
import { unlessRunHasEnded } from '../own-run.ts';

export function clientProfileActivities({ whmcs, store, once, runs }: Dependencies<'whmcs'>) {
  return {
    async writeClientProfile({
      requestId,
      customer: { whmcsClientId },
      changes,
    }: ProfileChange): Promise<void> {
      const fields = clientFieldsIn(changes);
      const prefix = `profile.${whmcsClientId}.`;
      const key = prefix + requestId;
      await once.waitForOthers(prefix, key);
      await once.change({
        key,
        send: unlessRunHasEnded(runs, () => whmcs.updateClient(whmcsClientId, pick(changes, fields))),
        async hasHappened() {
          const client = await whmcs.getClient(whmcsClientId);
          return fields.every((field) => (client[field] ?? '') === changes[field]);
        },
      });
      await store.cache.dropQuietly(cacheTags.client(whmcsClientId));
    },

    readClientDetails: async ({ whmcsClientId, fields }: AccountSync): Promise<AccountDetails> =>
      pick(await whmcs.getClient(whmcsClientId), fields),
  };
}

export function loginProfileActivities({ store }: Dependencies<'workflows'>) {
  return {
    async writeLoginProfile({ requestId, customer, changes }: ProfileChange): Promise<void> {
      const user = await store.users.findById(customer.id);
      if (user) await store.logins.changeProfile(`profile-change-${requestId}`, user, changes);
    },
  };
}

export function accountProfileActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  return {
    writeAccountDetails: (key: string, sfAccountId: string, details: AccountDetails): Promise<void> =>
      once.change({
        key,
        send: () => links.write(sfAccountId, (id) => salesforce.setAccountDetails(id, details)),
      }),
  };
}

export type ClientProfileActivities = ReturnType<typeof clientProfileActivities>;
export type LoginProfileActivities = ReturnType<typeof loginProfileActivities>;
export type AccountProfileActivities = ReturnType<typeof accountProfileActivities>;
