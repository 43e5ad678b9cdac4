import { isSameAddress, type AddressChange } from '../../domain/account/address-change.ts';
import { isSamePlace } from '../../domain/account/place.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { Dependencies } from '../dependencies.ts';
import { unlessRunHasEnded } from '../own-run.ts';

/** In the ledger while the Account's eligibility may belong to an earlier address. */
export const owedClearing = (whmcsClientId: number): string => `eligibility-to-clear.${whmcsClientId}`;

export function addressActivities({ whmcs, store, once, runs }: Dependencies<'whmcs'>) {
  return {
    /** Whether the eligibility must be cleared, which it need not if the client had this address already, in any spelling. */
    async writeAddress({ requestId, customer: { whmcsClientId }, address }: AddressChange): Promise<boolean> {
      const prefix = `address.${whmcsClientId}.`;
      const key = prefix + requestId;
      const readAddress = async () => (await whmcs.getClient(whmcsClientId)).address;

      await once.waitForOthers(prefix, key);
      // After a send of our own, WHMCS no longer tells what the address was.
      const before = (await store.ledger.find(key)) ? undefined : await readAddress();
      // Claimed before the move, so that a run that stops after it leaves the clearing to the next request.
      if (before && !isSamePlace(before, address))
        await store.ledger.claim({ key: owedClearing(whmcsClientId) });
      if (!before || !isSameAddress(before, address)) {
        await once.change({
          key,
          send: unlessRunHasEnded(runs, () => whmcs.updateClient(whmcsClientId, { address })),
          hasHappened: async () => isSameAddress(await readAddress(), address),
        });
        const userId = (await store.users.findByClient(whmcsClientId))?.id;
        await store.audit.record({
          id: key,
          action: 'address-changed',
          userId,
          subject: `client-${whmcsClientId}`,
        });
      }
      await store.cache.dropQuietly(cacheTags.client(whmcsClientId));
      return (await store.ledger.find(owedClearing(whmcsClientId)))?.state === 'sent';
    },
  };
}

export type AddressActivities = ReturnType<typeof addressActivities>;
