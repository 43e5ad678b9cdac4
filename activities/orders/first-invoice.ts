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
    /**
     * Returns the invoice's number, which WHMCS may change on payment.
     * The hold ends last, or the cron could repeat a charge whose outcome is not known.
     */
    async collectFirstInvoice(
      order: ApprovedOrder,
      billing: Billing,
      liveAt: number,
      attempt: Attempt,
    ): Promise<string | undefined> {
      const settled = await settleFirstPeriods(dependencies, order, billing, tokyoDate(liveAt));
      const invoice = settled && (await collectInvoice(dependencies, settled));
      await dependencies.store.cache.dropQuietly(cacheTags.client(billing.clientId));
      await holds.release(attemptKey(attempt));
      return invoice?.invoiceNumber;
    },
  };
}

export type FirstInvoiceActivities = ReturnType<typeof firstInvoiceActivities>;
