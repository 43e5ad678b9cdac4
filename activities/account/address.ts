import { isSameAddress, type AddressChange } from '../../domain/account/address-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { Dependencies } from '../dependencies.ts';

/** In the ledger while the Account's eligibility may belong to an earlier address. */
export const owedClearing = (whmcsClientId: number): string => `eligibility-to-clear.${whmcsClientId}`;

export function addressActivities({ whmcs, store, once }: Dependencies<'whmcs'>) {
  return {
    /** Whether the eligibility must be cleared, which it need not if the client had this address already. */
    async writeAddress({ requestId, customer: { whmcsClientId }, address }: AddressChange): Promise<boolean> {
      const prefix = `address.${whmcsClientId}.`;
      const key = prefix + requestId;
      const isHeld = async (): Promise<boolean> =>
        isSameAddress((await whmcs.getClient(whmcsClientId)).address, address);

      await once.waitForOthers(prefix, key);
      // After a send of our own, finding the address there means that it was changed.
      const isChange = (await store.ledger.find(key)) !== undefined || !(await isHeld());
      if (isChange) {
        // Claimed before the move, so that a run that stops after it leaves the clearing to the next request.
        await store.ledger.claim({ key: owedClearing(whmcsClientId) });
        await once.change({
          key,
          send: () => whmcs.updateClient(whmcsClientId, { address }),
          hasHappened: isHeld,
        });
      }
      await store.cache.dropQuietly(cacheTags.client(whmcsClientId));
      return isChange || (await store.ledger.find(owedClearing(whmcsClientId)))?.state === 'sent';
    },
  };
}

export type AddressActivities = ReturnType<typeof addressActivities>;
