import { CancelledFailure, continueAsNew, setHandler } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import type { Review } from '../../domain/orders/fulfilment.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { withdraw } from '../messages.ts';
import { CANCELLED, refusal } from '../runtime/failures.ts';
import { currentRun, inRun, withManner } from '../runtime/manner.ts';
import { callOperator } from '../runtime/step.ts';
import { historyIsLong, supervise, UNATTENDED, untilIdle } from '../runtime/supervise.ts';
import { failureOf, insist, onCancel, optional, promptly, together } from '../saga.ts';
import { mail, salesforce, whmcs } from './steps.ts';
import { Hints } from './hints.ts';
import { provision } from './provision.ts';
import {
  cancelLeftovers,
  confirmUnchanged,
  predatesFailure,
  READING_LIFETIME,
  readOrder,
} from './reading.ts';
import { waitFor, type Wait } from './waits.ts';

export type OrderOutcome = 'activated' | 'not-fulfilled';
type Next = Wait | OrderOutcome;

/** Follows one Salesforce Order, from its placing or approval to its activation. */
export function orderFulfilment(
  sfOrderId: string,
  wait: Wait = { for: 'approval' },
  hintedAt?: number,
): Promise<OrderOutcome> {
  return supervise(UNATTENDED, () => {
    const hints = new Hints(hintedAt);
    acceptWithdrawal(sfOrderId, hints);
    return onCancel(
      () => follow(sfOrderId, wait, hints),
      () => abandon(sfOrderId, hints),
    );
  });
}

async function follow(sfOrderId: string, first: Wait, hints: Hints): Promise<OrderOutcome> {
  for (let wait = first; ;) {
    await waitFor(wait, hints);
    currentRun().show({ stage: 'running', details: 'Fulfilling the order.' });
    // Every wait resumes here, since staff may have changed the Order meanwhile.
    const next = await advance(sfOrderId, wait, hints);
    if (next === 'activated') return next;

    if (next === 'not-fulfilled' || historyIsLong()) await untilIdle();
    if (next === 'not-fulfilled' && hints.newest === undefined) {
      currentRun().show({
        stage: 'undone',
        details: 'The Order is rejected, withdrawn, or failed and not approved since.',
      });
      return next;
    }
    wait = next === 'not-fulfilled' ? { for: 'approval' } : next;
    if (historyIsLong()) await continueAsNew<typeof orderFulfilment>(sfOrderId, wait, hints.newest);
  }
}

async function advance(sfOrderId: string, lastWait: Wait, hints: Hints): Promise<Next> {
  const hintedAt = hints.take();
  const review = await readOrder(sfOrderId);
  const { verdict } = review;
  if (verdict.is === 'activated') return 'activated';
  if (lastWait.for === 'approval' && predatesFailure(hintedAt, review)) return 'not-fulfilled';
  if (verdict.is === 'approved') return fulfil(review, verdict.order, lastWait, hints);
  if (verdict.is === 'invalid') return fail(review, verdict.fault);

  if (review.progress === 'reversible') await cancelLeftovers(review.id);
  if (review.activationStatus === 'Activating') await insist(() => salesforce.markNotStarted(review));
  if (verdict.is === 'scheduled') return { for: 'schedule', until: verdict.until };
  return verdict.is === 'pending' ? { for: 'approval' } : 'not-fulfilled';
}

async function fulfil(review: Review, order: ApprovedOrder, lastWait: Wait, hints: Hints): Promise<Next> {
  const readAt = Date.now();
  const fault = await failureOf(async () => {
    if (review.progress !== 'irreversible')
      await withManner({ afterWait: () => confirmUnchanged(order) }, () => begin(review, order));
    await provision(order, () => hints.saysClosed || Date.now() - readAt > READING_LIFETIME);
  });
  if (!fault) return 'activated';
  if (fault.code === 'ORDER_CHANGED') return { for: 'nothing' };
  if (fault.code !== 'PAYMENT_METHOD_MISSING') return fail(review, fault);

  const failedAt = Date.now();
  if (!(await writeFailure(review, fault))) return { for: 'nothing' };
  if (lastWait.for === 'pay-method') return lastWait;
  optional(() => mail.sendPayMethodNeeded(order));
  return { for: 'pay-method', clientId: order.whmcsClientId, failedAt };
}

async function begin(review: Review, order: ApprovedOrder): Promise<void> {
  const [, hasPayMethod] = await together(
    salesforce.markActivating(review),
    whmcs.hasPayMethod(order.whmcsClientId),
  );
  if (!hasPayMethod) throw refusal('PAYMENT_METHOD_MISSING', 'The customer has no pay method in WHMCS.');
}

async function fail(review: Review, fault: Fault): Promise<Wait> {
  // Taken before Salesforce shows the failure, so that an approval made on seeing it counts as later.
  const failedAt = Date.now();
  if (!(await writeFailure(review, fault)) && review.progress !== 'irreversible') return { for: 'nothing' };
  callOperator('The order', fault);
  return { for: 'retry', fault, failedAt };
}

/** False if the order has passed the point of no return since it was read, as after a reset. */
async function writeFailure(review: Review, fault: Fault): Promise<boolean> {
  if (review.progress === 'reversible') await cancelLeftovers(review.id);
  return insist(() => salesforce.markFailed(review, fault));
}

/** Cancel in Web UI. Past the point of no return the order is finished instead. */
async function abandon(sfOrderId: string, hints: Hints): Promise<OrderOutcome> {
  const review = await readOrder(sfOrderId);
  const { verdict, progress } = review;
  if (verdict.is === 'activated') return 'activated';
  if (verdict.is === 'approved' && progress === 'irreversible') {
    const finish = (): Promise<Fault | undefined> => failureOf(() => provision(verdict.order, () => false));
    if (!(await onCancel(finish, () => Promise.resolve(CANCELLED)))) return 'activated';
  }
  const failedAt = Date.now();
  await writeFailure(review, CANCELLED);
  await untilIdle();
  // An approval made on seeing the failure must not be lost with this run.
  if (hints.anySince(failedAt + 1))
    await continueAsNew<typeof orderFulfilment>(sfOrderId, { for: 'nothing' });
  throw new CancelledFailure(CANCELLED.detail);
}

function acceptWithdrawal(sfOrderId: string, hints: Hints): void {
  async function onWithdraw(): Promise<undefined> {
    // The oldest possible hint: it has the Order read again, but does not count as an approval of a failed one.
    await promptly(() => salesforce.withdrawOrder(sfOrderId)).finally(() => hints.add(0));
  }
  setHandler(withdraw, inRun(onWithdraw), {
    description: 'Used by the API to withdraw an order that is not yet approved.',
  });
}
