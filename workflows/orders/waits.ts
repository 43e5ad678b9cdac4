import { condition, continueAsNew, patched } from '@temporalio/workflow';
import {
  APPROVAL_CHECK_INTERVAL,
  cardCheckIntervalMs,
  isCardOverdue,
  RETRY_WINDOW,
  statusDuring,
  type Wait,
} from '../../domain/orders/next-step.ts';
import { catchFault, currentRun, finishBackgroundWork, historyIsLong, toFailure } from '../runtime/index.ts';
import type { Approvals } from './approvals.ts';
import { whmcs } from './steps.ts';

export interface OrderRun {
  sfOrderId: string;
  approvals: Approvals;
  /** The present wait, or the last. */
  wait: Wait;
}

/** Resolves when the Order should be read again. A run with a long history leaves the wait to a new one. */
export async function waitFor(run: OrderRun, wait: Wait): Promise<void> {
  run.wait = wait;
  if (historyIsLong()) {
    await finishBackgroundWork();
    await continueAsNew(run.sfOrderId, wait, run.approvals.newest);
  }
  await resumeWait(run);
}

export async function resumeWait({ wait, approvals }: OrderRun): Promise<void> {
  if (wait.for === 'nothing' || (wait.for === 'approval' && approvals.anySince(0))) return;
  currentRun().show(statusDuring(wait));
  switch (wait.for) {
    case 'approval':
      if (!patched('approval-check')) return condition(() => approvals.anySince(0));
      await condition(() => approvals.anySince(0), APPROVAL_CHECK_INTERVAL, { summary: 'Wait for approval' });
      return;
    case 'schedule':
      await condition(() => approvals.anySince(0), Math.max(wait.until - Date.now(), 100), {
        summary: 'Wait for the activation date',
      });
      return;
    case 'pay-method':
      return waitForCard(wait.clientId, wait.failedAt, approvals);
    case 'retry': {
      const leftMs = Math.max(wait.failedAt + RETRY_WINDOW - Date.now(), 1);
      const isRetried = await condition(() => approvals.anySince(wait.failedAt), leftMs, {
        summary: 'Wait for retry',
      });
      if (!isRetried) throw toFailure(wait.fault);
    }
  }
}

async function waitForCard(clientId: number, failedAt: number, approvals: Approvals): Promise<void> {
  do {
    const pauseMs = cardCheckIntervalMs(Date.now() - failedAt);
    if (await condition(() => approvals.anySince(failedAt), pauseMs, { summary: 'Wait for a pay method' }))
      return;
  } while (!historyIsLong() && !hasWaitedEnough(failedAt) && (await lacksCard(clientId)));
}

export const hasWaitedEnough = (cardAskedAt: number): boolean =>
  isCardOverdue(cardAskedAt, Date.now()) && patched('card-window');

/** A refusal ends the wait too, so that the next attempt reports it on the Order. */
async function lacksCard(clientId: number): Promise<boolean> {
  let lacksOne = false;
  await catchFault(async () => (lacksOne = !(await whmcs.hasPayMethod(clientId))));
  return lacksOne;
}
