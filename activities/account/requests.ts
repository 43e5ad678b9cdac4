import type { AddressChange } from '../../domain/account/address-change.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { AccountCase } from '../../domain/account/cases.ts';
import { accountLinks, isAccountLost } from '../../providers/account-links.ts';
import { eligibilityOf } from '../../providers/eligibility.ts';
import type { Dependencies } from '../dependencies.ts';
import { owedClearing } from './address.ts';

export function customerRequestActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  return {
    /** Through the ledger, so that a run that is reset leaves alone what staff have set since. */
    async clearEligibility({
      requestId,
      customer: { sfAccountId, whmcsClientId },
    }: AddressChange): Promise<void> {
      await once.change({
        key: `clear-eligibility.${requestId}`,
        send: () => links.write(sfAccountId, eligibilityOf(salesforce, store).clear),
        whenUnsure: 'resend',
      });
      const owed = await store.ledger.find(owedClearing(whmcsClientId));
      if (owed) await store.ledger.recordFailure(owed, 'void', '');
      const user = await store.users.findByClient(whmcsClientId);
      await store.cache.dropQuietly(cacheTags.account(user?.sfAccountId ?? sfAccountId));
    },

    /** The id of an open Case that asks staff the same. */
    async findOpenRequest(
      { accountId, subject }: AccountCase,
      keyPrefix: string,
    ): Promise<string | undefined> {
      // A run that was terminated may have one on its way.
      await once.waitForOthers(keyPrefix, '');
      const open = await links.read(accountId, salesforce.findOpenRequests).catch((error: unknown) => {
        // The new Case is then what tells staff of the Account.
        if (isAccountLost(error)) return [];
        throw error;
      });
      return open.find((request) => request.subject === subject)?.id;
    },
  };
}

export type CustomerRequestActivities = ReturnType<typeof customerRequestActivities>;
