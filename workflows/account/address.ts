import { CancellationScope } from '@temporalio/workflow';
import type { AddressChange } from '../../domain/account/address-change.ts';
import { insist, supervise } from '../runtime/index.ts';
import { startAccountSync } from './profile.ts';
import { salesforce, whmcs } from './steps.ts';

/** Gives the WHMCS client a new address, and clears the eligibility that belonged to the old one. */
export function changeAddress(change: AddressChange): Promise<void> {
  // A write that got no answer may have landed, so neither a long outage nor a cancel may skip the second step.
  return supervise('customerWaitingAllDay', async () => {
    const hasMoved = await CancellationScope.nonCancellable(() => whmcs.writeAddress(change));
    if (change.syncsAccount)
      await startAccountSync(change.requestId, { ...change.customer, fields: ['address'] });
    if (hasMoved) await insist(() => salesforce.clearEligibility(change));
  });
}
