import { isSameAddress, type AddressChange } from '../../domain/address-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { Dependencies } from '../dependencies.ts';

export function addressActivities({ whmcs, store, once }: Dependencies) {
  return {
    /** False if the client had this address already. */
    async writeAddress({ requestId, customer: { whmcsClientId }, address }: AddressChange): Promise<boolean> {
      const prefix = `address.${whmcsClientId}.`;
      const key = prefix + requestId;
      const isHeld = async (): Promise<boolean> =>
        isSameAddress((await whmcs.getClient(whmcsClientId)).address, address);

      await once.waitForOthers(prefix, key);
      // After a send of our own, finding the address there means that it was changed.
      const isChange = (await store.ledger.find(key)) !== undefined || !(await isHeld());
      if (isChange) {
        await once.change({
          key,
          send: () => whmcs.updateClient(whmcsClientId, { address }),
          hasHappened: isHeld,
        });
      }
      await store.cache.dropQuietly(cacheTags.client(whmcsClientId));
      return isChange;
    },
  };
}

export type AddressActivities = ReturnType<typeof addressActivities>;
