import { upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import type { Review } from '../../domain/orders/fulfilment.ts';
import { processIds } from '../../domain/ids.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { MINUTE } from '../../domain/time.ts';
import { SEARCH_ATTRIBUTES } from '../messages.ts';
import { refusal } from '../runtime/failures.ts';
import { withManner } from '../runtime/manner.ts';
import { undoLeftovers } from '../saga.ts';
import { salesforce, whmcs } from './steps.ts';

/** How long a reading of the Order is trusted without a hint that it has changed. */
export const READING_LIFETIME = MINUTE;

/** Nothing can be decided without it, so even a refusal waits for an operator. It can still be cancelled. */
const read = (sfOrderId: string): Promise<Review | undefined> =>
  withManner({ steps: 'insisted', attempts: undefined, afterWait: undefined }, () =>
    salesforce.readOrder(sfOrderId),
  );

/** Undoes what a terminated run left in WHMCS. */
export const cancelLeftovers = (sfOrderId: string): Promise<void> =>
  undoLeftovers(processIds.order(sfOrderId), (attempt) => whmcs.cancelOrder(attempt));

/** Step 1. Ends the run if the Order is gone. */
export async function readOrder(sfOrderId: string): Promise<Review> {
  const review = await read(sfOrderId);
  if (!review) {
    await cancelLeftovers(sfOrderId);
    throw refusal(
      'ORDER_NOT_FOUND',
      'Salesforce shows no such Order. It is deleted, or not shared with Kaitsu.',
    );
  }
  const key = SEARCH_ATTRIBUTES.sfAccountId;
  if (workflowInfo().typedSearchAttributes.get(key) !== review.accountId)
    upsertSearchAttributes([{ key, value: review.accountId }]);
  return review;
}

export async function confirmUnchanged(order: ApprovedOrder): Promise<void> {
  const review = await read(order.id);
  const terms = (of: ApprovedOrder): string => JSON.stringify({ ...of, email: undefined });
  if (review?.progress === 'irreversible') return;
  if (review?.verdict.is === 'approved' && terms(review.verdict.order) === terms(order)) return;
  throw refusal('ORDER_CHANGED', 'Staff changed the Order while it was being fulfilled.');
}

/** An approval that is delivered again must not restart an Order that an earlier run left failed. */
export function predatesFailure(hintedAt: number | undefined, review: Review): boolean {
  const { activationStatus, errorCode, lastProvisioningAt, progress } = review;
  if (activationStatus !== 'Failed' || errorCode === 'PAYMENT_METHOD_MISSING' || progress !== 'nothing-sent')
    return false;
  const failedAt = Date.parse(lastProvisioningAt ?? '');
  return (hintedAt ?? 0) < failedAt && failedAt < workflowInfo().startTime.getTime();
}
