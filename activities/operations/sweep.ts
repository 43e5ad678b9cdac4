import { workflowIds } from '../../domain/ids.ts';
import { HOUR, MINUTE } from '../../domain/time.ts';
import type { Salesforce } from '../../providers/salesforce/index.ts';
import { approvalEvent } from '../../store/audit.ts';
import type { Dependencies } from '../dependencies.ts';

type Signal = (sfOrderId: string, approval: { issuedAt: string; source: 'sweep' }) => Promise<unknown>;

/** Signals every approved Order that is not started, in case its approval was lost. Returns how many there were. */
export async function sweepApprovedOrders(salesforce: Salesforce, signal: Signal): Promise<number> {
  const now = Date.now();
  // One that waits for its date is left alone until then, unless staff have just changed it.
  const due = (await salesforce.listUnstartedOrders()).filter(
    ({ scheduledAt, lastUpdatedAt }) =>
      !(Date.parse(scheduledAt ?? '') > now) || Date.parse(lastUpdatedAt) > now - 10 * MINUTE,
  );
  for (const { id, lastUpdatedAt } of due) await signal(id, { issuedAt: lastUpdatedAt, source: 'sweep' });
  return due.length;
}

export function sweepActivities({ salesforce, runs, store }: Dependencies<'salesforce'>) {
  return {
    signalApprovedOrders: (): Promise<number> =>
      sweepApprovedOrders(salesforce, async (sfOrderId, approval) => {
        // A run that is busy or stuck knows of the approval, and more signals would only lengthen its history.
        const stage = await runs.openStage(workflowIds.order(sfOrderId));
        if (stage && stage !== 'awaiting-approval' && stage !== 'scheduled') return;
        await runs.signalApproval(sfOrderId, approval);
        await store.audit.record(approvalEvent(sfOrderId, approval));
      }),

    /** The last hour's fulfilments. A missing card or a cancel is nobody's fault, and is not a failure. */
    async countFulfilments(): Promise<{ total: number; failed: number }> {
      const orders = await salesforce.listProvisionedSince(new Date(Date.now() - HOUR));
      const failures = orders.filter(
        ({ errorCode }) =>
          errorCode && !['PAYMENT_METHOD_MISSING', 'PAYMENT_METHOD_OVERDUE', 'CANCELLED'].includes(errorCode),
      );
      return { total: orders.length, failed: failures.length };
    },
  };
}

export type SweepActivities = ReturnType<typeof sweepActivities>;
