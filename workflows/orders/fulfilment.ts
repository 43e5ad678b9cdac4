import { CancelledFailure, continueAsNew, patched } from '@temporalio/workflow';
import { REVIEW_LIFETIME, wasWithdrawable, type Wait } from '../../domain/orders/next-step.ts';
import {
  CANCELLED,
  catchFault,
  currentRun,
  finishBackgroundWork,
  onCancel,
  supervise,
} from '../runtime/index.ts';
import { acceptWithdrawal, Approvals } from './approvals.ts';
import { markAndCheckCard, provision } from './provision.ts';
import { askForCard, failAndAwaitRetry, mailClosing, mailFailure, writeFailure } from './report.ts';
import { readOrder, reviewOrder } from './review.ts';
import { resumeWait, waitFor, type OrderRun } from './waits.ts';

export type OrderOutcome = 'activated' | 'not-fulfilled';

/** Follows one Salesforce Order, from its placing or approval to its activation. */
export function orderFulfilment(
  sfOrderId: string,
  wait: Wait = { for: 'approval' },
  approvedAt?: number,
): Promise<OrderOutcome> {
  return supervise('critical', () => {
    const run = { sfOrderId, wait, approvals: new Approvals(sfOrderId, approvedAt) };
    acceptWithdrawal(sfOrderId, run.approvals);
    return onCancel(
      () => fulfil(run),
      () => finishOrAbandon(run),
    );
  });
}

/** Staff may change the Order during any wait, so each wait is followed by a new review. */
async function fulfil(run: OrderRun): Promise<OrderOutcome> {
  await resumeWait(run);
  for (;;) {
    const review = await reviewOrder(run);
    const { verdict } = review;
    if (verdict.is === 'activated') return 'activated';
    if (verdict.is === 'closed') await mailClosing(run, review);
    if (verdict.is === 'closed' && (await closeUnlessApproved(run))) return 'not-fulfilled';

    if (verdict.is === 'pending' || verdict.is === 'closed') await waitFor(run, { for: 'approval' });
    if (verdict.is === 'scheduled') await waitFor(run, { for: 'schedule', until: verdict.until });
    if (verdict.is === 'invalid') await failAndAwaitRetry(run, review, verdict.fault);
    if (verdict.is !== 'approved') continue;

    // A withdrawal can land between this review and the start, so such an order is read once more before it is billed.
    const mayBeWithdrawn = wasWithdrawable(review, run.wait) && patched('late-withdrawal');
    const trustedUntil = mayBeWithdrawn ? 0 : Date.now() + REVIEW_LIFETIME;
    const fault = await catchFault(async () => {
      await markAndCheckCard(review, verdict.order);
      await provision(verdict.order, () => run.approvals.saysClosed || Date.now() > trustedUntil);
    });
    if (!fault) return 'activated';

    // The saga has undone its steps by now.
    if (fault.code === 'PAYMENT_METHOD_MISSING') await askForCard(run, review, verdict.order, fault);
    else if (fault.code === 'ORDER_CHANGED') await waitFor(run, { for: 'nothing' });
    else await failAndAwaitRetry(run, review, fault);
  }
}

/** False if an approval has arrived since the review, which would be lost with the run. */
async function closeUnlessApproved({ approvals }: OrderRun): Promise<boolean> {
  await finishBackgroundWork();
  if (approvals.newest !== undefined) return false;
  currentRun().show({
    stage: 'undone',
    details: 'The Order is rejected, withdrawn, or failed and not approved since.',
  });
  return true;
}

/** After Cancel in Web UI. An order that is past the point of no return is finished instead. */
async function finishOrAbandon({ sfOrderId, approvals }: OrderRun): Promise<OrderOutcome> {
  const review = await readOrder(sfOrderId);
  const { verdict, progress } = review;
  if (verdict.is === 'activated') return 'activated';
  if (verdict.is === 'approved' && progress === 'irreversible') {
    const finish = () => catchFault(() => provision(verdict.order, () => false));
    const fault = await onCancel(finish, () => Promise.resolve(CANCELLED));
    if (!fault) return 'activated';
  }
  const failedAt = Date.now();
  if (await writeFailure(review, CANCELLED)) mailFailure(review, CANCELLED);
  await finishBackgroundWork();
  // An approval made on seeing the failure must not be lost with this run.
  if (approvals.anySince(failedAt + 1))
    await continueAsNew<typeof orderFulfilment>(sfOrderId, { for: 'nothing' });
  throw new CancelledFailure(CANCELLED.detail);
}
