// Reporting an order's failure, and waiting for whoever can mend it.
import { patched } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import type { Review } from '../../domain/orders/fulfilment.ts';
import { CARD_OVERDUE } from '../../domain/orders/next-step.ts';
import { CLOSED_STATUSES, type ApprovedOrder } from '../../domain/orders/order.ts';
import { alertOperator, finishBackgroundWork, inBackground, insist, toFailure } from '../runtime/index.ts';
import { cancelLeftovers } from './review.ts';
import { mail, salesforce } from './steps.ts';
import { hasWaitedEnough, waitFor, type OrderRun } from './waits.ts';

/** False if the order has passed the point of no return since it was read, as after a reset. */
export async function writeFailure(review: Review, fault: Fault): Promise<boolean> {
  if (review.progress === 'reversible') await cancelLeftovers(review.id);
  return insist(() => salesforce.markFailed(review, fault));
}

/** One mail, however often the order fails. */
export function mailFailure({ notice }: Review, { code }: Fault): void {
  if (notice && patched('order-ending-mail')) inBackground(() => mail.sendFailed(notice, code));
}

export async function mailClosing({ approvals }: OrderRun, { notice }: Review): Promise<void> {
  if (!notice || !CLOSED_STATUSES.includes(notice.status) || !patched('order-ending-mail')) return;
  // A withdrawal may be about to return.
  await finishBackgroundWork();
  if (!approvals.isWithdrawn) inBackground(() => mail.sendClosed(notice));
}

/** Marks the Order Failed, and waits for `retry` or a new approval. */
export async function failAndAwaitRetry(run: OrderRun, review: Review, fault: Fault): Promise<void> {
  // Taken before Salesforce shows the failure, so that an approval made on seeing it counts as later.
  const failedAt = Date.now();
  const isWritten = await writeFailure(review, fault);
  if (!isWritten && review.progress !== 'irreversible') return waitFor(run, { for: 'nothing' });
  if (isWritten) mailFailure(review, fault);
  alertOperator('The order', fault);
  await waitFor(run, { for: 'retry', fault, failedAt });
}

export async function askForCard(
  run: OrderRun,
  review: Review,
  order: ApprovedOrder,
  fault: Fault,
): Promise<void> {
  if (run.wait.for === 'pay-method' && hasWaitedEnough(run.wait.failedAt)) return giveUpOnCard(run, review);
  const failedAt = Date.now();
  if (!(await writeFailure(review, fault))) return waitFor(run, { for: 'nothing' });
  if (run.wait.for === 'pay-method') return waitFor(run, { ...run.wait, clientId: order.whmcsClientId });
  inBackground(() => mail.sendPayMethodNeeded(order));
  await waitFor(run, { for: 'pay-method', clientId: order.whmcsClientId, failedAt });
}

/** Ends the run, unless staff approve the Order again on seeing it fail. */
async function giveUpOnCard(run: OrderRun, review: Review): Promise<void> {
  const failedAt = Date.now();
  const isWritten = await writeFailure(review, CARD_OVERDUE);
  if (isWritten) mailFailure(review, CARD_OVERDUE);
  await finishBackgroundWork();
  if (isWritten && !run.approvals.anySince(failedAt + 1)) throw toFailure(CARD_OVERDUE);
  await waitFor(run, { for: 'nothing' });
}
