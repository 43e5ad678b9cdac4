import type { AddressChange } from '../../domain/account/address-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { AccountCase } from '../../domain/account/cases.ts';
import type { Dependencies } from '../dependencies.ts';
import { owedClearing } from './address.ts';

export function customerRequestActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  return {
    /** Through the ledger, so that a run that is reset leaves alone what staff have set since. */
    async clearEligibility({
      requestId,
      customer: { sfAccountId, whmcsClientId },
    }: AddressChange): Promise<void> {
      await once.change({
        key: `clear-eligibility.${requestId}`,
        send: () => salesforce.clearEligibility(sfAccountId),
        whenUnsure: 'resend',
      });
      const owed = await store.ledger.find(owedClearing(whmcsClientId));
      if (owed) await store.ledger.recordFailure(owed, 'void', '');
      await store.cache.dropQuietly(cacheTags.account(sfAccountId));
    },

    /** The id of an open Case that asks staff the same. */
    async findOpenRequest(
      { accountId, subject }: AccountCase,
      keyPrefix: string,
    ): Promise<string | undefined> {
      // A run that was terminated may have one on its way.
      await once.waitForOthers(keyPrefix, '');
      return (await salesforce.findOpenRequests(accountId)).find((open) => open.subject === subject)?.id;
    },
  };
}

export type CustomerRequestActivities = ReturnType<typeof customerRequestActivities>;
