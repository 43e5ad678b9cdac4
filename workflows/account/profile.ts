import { CancellationScope, workflowInfo } from '@temporalio/workflow';
import {
  accountFieldsIn,
  clientFieldsIn,
  type AccountSync,
  type ProfileChange,
} from '../../domain/account/profile-change.ts';
import { insist, supervise, withPolicy } from '../runtime/index.ts';
import { followUp } from './follow-up.ts';
import { portal, salesforce, whmcs } from './steps.ts';

/** Changes a customer's name, phone, company, language or consent. */
export function changeProfile(change: ProfileChange): Promise<void> {
  const { requestId, customer, changes, syncsAccount } = change;
  // A write that got no answer may have landed, so neither a long outage nor a cancel may skip the second step.
  return supervise('customerWaitingAllDay', async () => {
    if (clientFieldsIn(changes).length > 0)
      await CancellationScope.nonCancellable(() => whmcs.writeClientProfile(change));
    await insist(() => portal.writeLoginProfile(change));
    const fields = accountFieldsIn(changes);
    if (syncsAccount && fields.length > 0) await startAccountSync(requestId, { ...customer, fields });
  });
}

export const startAccountSync = (requestId: string, sync: AccountSync): Promise<void> =>
  followUp(syncAccount, {
    workflowId: `sync-account-${requestId}`,
    args: [sync],
    staticSummary: "Copy a customer's new details to their Account",
    sfAccountId: sync.sfAccountId,
  });

/** Copies fields from the WHMCS client to the Account. It reads again after each write, so a later change is never lost to it. */
export function syncAccount(sync: AccountSync): Promise<void> {
  return supervise('customerWaitingAllDay', () =>
    withPolicy('background', async () => {
      let written: string | undefined;
      for (let round = 1; ; round++) {
        const details = await whmcs.readClientDetails(sync);
        if (JSON.stringify(details) === written) return;
        await salesforce.writeAccountDetails(
          `${workflowInfo().workflowId}.${round}`,
          sync.sfAccountId,
          details,
        );
        written = JSON.stringify(details);
      }
    }),
  );
}
