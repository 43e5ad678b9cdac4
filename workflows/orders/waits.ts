import { condition } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { DAY, HOUR, MINUTE } from '../../domain/time.ts';
import { toFailure } from '../runtime/failures.ts';
import { currentRun } from '../runtime/manner.ts';
import { historyIsLong } from '../runtime/supervise.ts';
import { failureOf } from '../saga.ts';
import { whmcs } from './steps.ts';
import type { Hints } from './hints.ts';

/** What an order is waiting for. Plain data, so that it can pass to the next run. */
export type Wait =
  | { for: 'nothing' | 'approval' }
  | { for: 'schedule'; until: number }
  | { for: 'pay-method'; clientId: number; failedAt: number }
  | { for: 'retry'; fault: Fault; failedAt: number };

const RETRY_WINDOW = 30 * DAY;

/** Resolves when the Order should be read again. */
export async function waitFor(wait: Wait, hints: Hints): Promise<void> {
  const run = currentRun();
  switch (wait.for) {
    case 'nothing':
      return;
    case 'approval':
      if (hints.anySince(0)) return;
      run.show({
        stage: 'awaiting-approval',
        details: 'Waiting for staff to approve the Order in Salesforce.',
      });
      return condition(() => hints.anySince(0));
    case 'schedule':
      run.show({
        stage: 'scheduled',
        details: `Approved, and scheduled for ${new Date(wait.until).toISOString()}.`,
      });
      await condition(() => hints.anySince(0), Math.max(wait.until - Date.now(), 100), {
        summary: 'Wait for the activation date',
      });
      return;
    case 'pay-method':
      return waitForPayMethod(wait.clientId, wait.failedAt, hints);
    case 'retry':
      return waitForRetry(wait.fault, wait.failedAt, hints);
  }
}

async function waitForPayMethod(clientId: number, failedAt: number, hints: Hints): Promise<void> {
  currentRun().show({
    stage: 'awaiting-payment-method',
    errorCode: 'PAYMENT_METHOD_MISSING',
    details:
      'The customer has been asked to add a card. The order goes on by itself when one appears; `retry` looks now.',
  });
  do {
    const waitedMs = Date.now() - failedAt;
    const pauseMs = waitedMs < HOUR ? MINUTE : Math.min(waitedMs / 12, 6 * HOUR);
    if (await condition(() => hints.anySince(failedAt), pauseMs, { summary: 'Wait for a pay method' }))
      return;
  } while (!historyIsLong() && (await lacksPayMethod(clientId)));
}

/** A refusal ends the wait too, so that the next attempt reports it on the Order. */
async function lacksPayMethod(clientId: number): Promise<boolean> {
  let lacksOne = false;
  await failureOf(async () => (lacksOne = !(await whmcs.hasPayMethod(clientId))));
  return lacksOne;
}

async function waitForRetry(fault: Fault, failedAt: number, hints: Hints): Promise<void> {
  const endsAt = failedAt + RETRY_WINDOW;
  currentRun().show({
    stage: 'needs-operator',
    errorCode: fault.code,
    details:
      `The order failed with \`${fault.code}\`: ${escapeMarkdown(fault.detail)}\n\n` +
      'Mend the cause, then send the signal `retry`, with no input, or approve the Order again in Salesforce. ' +
      `Otherwise the run ends at ${new Date(endsAt).toISOString()}.`,
  });
  const isRetried = await condition(() => hints.anySince(failedAt), Math.max(endsAt - Date.now(), 1), {
    summary: 'Wait for retry',
  });
  if (!isRetried) throw toFailure(fault);
}
