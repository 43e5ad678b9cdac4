import { cacheTags } from '../../domain/cache-tags.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { ApprovedOrder, Billing } from '../../domain/orders/order.ts';
import { tokyoDate } from '../../domain/time.ts';
import { chargeHolds } from '../billing/charge-holds.ts';
import { collectInvoice } from '../billing/collect-invoice.ts';
import { settleFirstPeriods } from '../billing/first-period.ts';
import type { Dependencies } from '../dependencies.ts';

export function firstInvoiceActivities(dependencies: Dependencies<'whmcs'>) {
  const holds = chargeHolds(dependencies);
  return {
    /** `cancelOrder` is its undo, since the hold must outlast the invoice. */
    holdCharges: (clientId: number, attempt: Attempt): Promise<void> => holds.take(clientId, attempt),

    /** The hold ends last, or the cron could repeat a charge whose outcome is not known. */
    async collectFirstInvoice(
      order: ApprovedOrder,
      billing: Billing,
      liveAt: number,
      attempt: Attempt,
    ): Promise<void> {
      const { clientId, invoiceId } = billing;
      await settleFirstPeriods(dependencies, order, billing, tokyoDate(liveAt));
      if (invoiceId) await collectInvoice(dependencies, invoiceId);
      await dependencies.store.cache.dropQuietly(cacheTags.client(clientId));
      await holds.release(attemptKey(attempt));
    },
  };
}

export type FirstInvoiceActivities = ReturnType<typeof firstInvoiceActivities>;
