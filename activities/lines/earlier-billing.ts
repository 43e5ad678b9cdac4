// For the runs of version 1 that were ending a line's billing at the upgrade. `settleServices` does the rest.
import { isLive } from '../../domain/billing.ts';
import { startOf } from '../../domain/billing/price-changes.ts';
import { lastDayOf } from '../../domain/lines/dates.ts';
import type { Operation } from '../../domain/lines/operation.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';

export function earlierBillingActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store } = dependencies;
  return {
    async endServices({ subscription, dueAt }: Operation): Promise<number[]> {
      const plan = await whmcs.findService(subscription.serviceId);
      if (!plan) return [];
      const terminationdate = lastDayOf(dueAt);
      await store.settlements.noteBilled([startOf(plan, terminationdate)]);
      if (isLive(plan)) await whmcs.updateService(plan.id, { status: 'Cancelled', terminationdate });
      return [plan.id];
    },

    findLaterInvoices: (): Promise<{ own: number[]; shared: number[] }> =>
      Promise.resolve({ own: [], shared: [] }),

    cancelLaterInvoice: (_: Operation, invoiceId: number): Promise<void> =>
      undoInvoice(dependencies, invoiceId),
  };
}

export type EarlierBillingActivities = ReturnType<typeof earlierBillingActivities>;
