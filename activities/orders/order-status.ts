import { cacheTags } from '../../domain/cache-tags.ts';
import type { Fault } from '../../domain/faults.ts';
import { judgeOrder, type Review } from '../../domain/orders/fulfilment.ts';
import { attemptKey, processIds } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { Billing, Order } from '../../domain/orders/order.ts';
import { maskDigits } from '../../domain/text.ts';
import { accountLinks } from '../../providers/account-links.ts';
import type { Dependencies } from '../dependencies.ts';

type Stamp = Pick<Order, 'activationStatus' | 'errorCode'>;

export function orderStatusActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  const statusPrefix = (sfOrderId: string): string => `status.${processIds.order(sfOrderId)}-`;

  /**
   * Writes a status short of `Activated`. These go one at a time, since one that landed late would overwrite
   * its successor. False if the order is past the point of no return, as a run that was reset may not know.
   */
  async function writeStatus(review: Review, stamp: Stamp, send: () => Promise<void>): Promise<boolean> {
    const { attempt, progress } = await store.processes.standing(processIds.order(review.id));
    if (progress === 'irreversible') return false;
    const name = [review.attemptCount, stamp.activationStatus, stamp.errorCode]
      .filter((part) => part !== undefined)
      .join('.');
    const key = `status.${attemptKey(attempt)}.${name}`;
    await once.waitForOthers(statusPrefix(review.id), key);
    await once.change({
      key,
      send,
      async hasHappened() {
        const order = await salesforce.findOrder(review.id);
        const isNew =
          order?.lastProvisioningAt !== review.lastProvisioningAt ||
          order?.attemptCount !== review.attemptCount;
        return (
          isNew && order?.activationStatus === stamp.activationStatus && order.errorCode === stamp.errorCode
        );
      },
    });
    await store.cache.dropQuietly(cacheTags.order(review.id));
    return true;
  }

  return {
    async readOrder(id: string): Promise<Review | undefined> {
      const [order, { progress }] = await Promise.all([
        salesforce.findOrder(id),
        store.processes.standing(processIds.order(id)),
      ]);
      if (!order) return undefined;
      const { accountId, activationStatus, attemptCount, errorCode, lastProvisioningAt } = order;
      // The login has the customer's present client and email. An Account may have earlier ones.
      const { whmcsClientId, email } = (await links.ownerOf(accountId)) ?? order.account;
      const verdict = judgeOrder({ ...order, account: { email } }, whmcsClientId, progress, Date.now());
      const { orderNumber, status } = order;
      const isTold = order.isPortalOrder === true || verdict.is !== 'closed';
      return {
        id,
        accountId,
        activationStatus,
        attemptCount,
        errorCode,
        lastProvisioningAt,
        verdict,
        progress,
        notice: isTold ? { id, accountId, orderNumber, status, email } : undefined,
      };
    },

    markActivating: (review: Review): Promise<boolean> =>
      writeStatus(review, { activationStatus: 'Activating' }, () =>
        salesforce.markActivating(review.id, review.attemptCount + 1),
      ),

    markNotStarted: (review: Review): Promise<boolean> =>
      writeStatus(review, { activationStatus: 'Not Started' }, () => salesforce.markNotStarted(review.id)),

    markFailed: (review: Review, fault: Fault): Promise<boolean> =>
      writeStatus(review, { activationStatus: 'Failed', errorCode: fault.code }, () =>
        salesforce.markFailed(review.id, fault, review.attemptCount + 1),
      ),

    /** True if the Order is also to get a done status. */
    async markActivated(sfOrderId: string, billing: Billing, line?: Line): Promise<boolean> {
      await once.waitForOthers(statusPrefix(sfOrderId), '');
      await salesforce.markActivated(sfOrderId, billing, line?.iccid && maskDigits(line.iccid));
      await store.cache.dropQuietly(cacheTags.order(sfOrderId));
      return salesforce.doneStatus !== undefined;
    },

    async markDone(sfOrderId: string): Promise<void> {
      await salesforce.markDone(sfOrderId);
      await store.cache.dropQuietly(cacheTags.order(sfOrderId));
    },
  };
}

export type OrderStatusActivities = ReturnType<typeof orderStatusActivities>;
