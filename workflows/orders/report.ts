// Reporting an order's failure, and waiting for whoever can mend it.
import type { Fault } from '../../domain/faults.ts';
import type { Review } from '../../domain/orders/fulfilment.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { alertOperator, inBackground, insist } from '../runtime/index.ts';
import { cancelLeftovers } from './review.ts';
import { mail, salesforce } from './steps.ts';
import { waitFor, type OrderRun } from './waits.ts';

/** False if the order has passed the point of no return since it was read, as after a reset. */
export async function writeFailure(review: Review, fault: Fault): Promise<boolean> {
  if (review.progress === 'reversible') await cancelLeftovers(review.id);
  return insist(() => salesforce.markFailed(review, fault));
}

export async function askOperator(run: OrderRun, review: Review, fault: Fault): Promise<void> {
  // Taken before Salesforce shows the failure, so that an approval made on seeing it counts as later.
  const failedAt = Date.now();
  const isWritten = await writeFailure(review, fault);
  if (!isWritten && review.progress !== 'irreversible') return waitFor(run, { for: 'nothing' });
  alertOperator('The order', fault);
  await waitFor(run, { for: 'retry', fault, failedAt });
}

export async function askForCard(
  run: OrderRun,
  review: Review,
  order: ApprovedOrder,
  fault: Fault,
): Promise<void> {
  const failedAt = Date.now();
  if (!(await writeFailure(review, fault))) return waitFor(run, { for: 'nothing' });
  if (run.wait.for === 'pay-method') return waitFor(run, run.wait);
  inBackground(() => mail.sendPayMethodNeeded(order));
  await waitFor(run, { for: 'pay-method', clientId: order.whmcsClientId, failedAt });
}
