import { workflowInfo } from '@temporalio/workflow';
import { processIds } from '../../domain/ids.ts';
import type { Review } from '../../domain/orders/fulfilment.ts';
import { isStaleApproval, isStillAsApproved } from '../../domain/orders/next-step.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { SEARCH_ATTRIBUTES } from '../messages.ts';
import { currentRun, insist, refusal, showAccount, withPolicy } from '../runtime/index.ts';
import { undoLeftovers } from '../saga.ts';
import { salesforce, whmcs } from './steps.ts';
import type { OrderRun } from './waits.ts';

/** Reads the Order, and says what is due. One that is not due is put back as it was before any attempt. */
export async function reviewOrder({ sfOrderId, approvals, wait }: OrderRun): Promise<Review> {
  currentRun().show({ stage: 'running', details: 'Fulfilling the order.' });
  const approvedAt = approvals.take();
  const review = await readOrder(sfOrderId);
  const runStartedAt = workflowInfo().startTime.getTime();
  if (isStaleApproval(review, { wait, approvedAt, runStartedAt }))
    return { ...review, verdict: { is: 'closed' } };

  if (['pending', 'scheduled', 'closed'].includes(review.verdict.is)) {
    if (review.progress === 'reversible') await cancelLeftovers(sfOrderId);
    if (review.activationStatus === 'Activating') await insist(() => salesforce.markNotStarted(review));
  }
  return review;
}

/** Nothing can be decided without it, so even a refusal waits for an operator. It can still be cancelled. */
const findOrder = (sfOrderId: string): Promise<Review | undefined> =>
  withPolicy('neverFail', () => salesforce.readOrder(sfOrderId));

/** Ends the run if the Order is gone. */
export async function readOrder(sfOrderId: string): Promise<Review> {
  const review = await findOrder(sfOrderId);
  if (!review) {
    await cancelLeftovers(sfOrderId);
    throw refusal(
      'ORDER_NOT_FOUND',
      'Salesforce shows no such Order. It is deleted, or not shared with Kaitsu.',
    );
  }
  const shown = workflowInfo().typedSearchAttributes.get(SEARCH_ATTRIBUTES.sfAccountId);
  if (shown !== review.accountId) showAccount(review.accountId);
  return review;
}

export async function confirmUnchanged(order: ApprovedOrder): Promise<void> {
  if (!isStillAsApproved(order, await findOrder(order.id)))
    throw refusal('ORDER_CHANGED', 'Staff changed the Order while it was being fulfilled.');
}

/** Undoes what a terminated run left in WHMCS. */
export const cancelLeftovers = (sfOrderId: string): Promise<void> =>
  undoLeftovers(processIds.order(sfOrderId), (attempt) => whmcs.cancelOrder(attempt));
