import {
  CancellationScope,
  condition,
  isCancellation,
  log,
  scheduleActivity,
  scheduleLocalActivity,
  workflowInfo,
  type ActivityOptions,
} from '@temporalio/workflow';
import type { AlertActivities } from '../../activities/common/alerts.ts';
import type { LedgerActivities } from '../../activities/common/ledger.ts';
import type { Fault } from '../../domain/faults.ts';
import { TASK_QUEUES, type Queue } from '../../domain/queues.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../domain/time.ts';
import { faultOf } from './failures.ts';
import { currentManner, currentRun, respondTo, withManner } from './manner.ts';
import type { Trouble } from './run.ts';

/**
 * Temporal retries a step for a round of about a minute and a half. Between rounds the workflow waits instead,
 * where an operator can see the reason, and `retry` can end the wait.
 */
const ROUND = {
  initialInterval: '500ms',
  maximumInterval: '15s',
  maximumAttempts: 11,
} satisfies ActivityOptions['retry'];

/**
 * Declares activities as steps, each with the label that operators see.
 * Those on the `workflows` queue touch only Postgres and Redis, and run as local activities.
 */
export function steps<Activities>(queue: Queue, labels: Record<keyof Activities, string>): Activities {
  function schedule(name: string, summary: string, args: unknown[]): Promise<unknown> {
    const { attempts = ROUND.maximumAttempts, deadlineMs } = currentManner();
    const options = {
      summary,
      retry: { ...ROUND, maximumAttempts: attempts },
      scheduleToCloseTimeout: deadlineMs,
      // A cancelled write must have ended before its undo begins.
      cancellationType: 'WAIT_CANCELLATION_COMPLETED',
    } as const;
    if (queue === 'workflows') {
      return scheduleLocalActivity(name, args, {
        ...options,
        startToCloseTimeout: '30s',
        localRetryThreshold: '3s',
      });
    }
    // Each provider call has its own deadline, and the heartbeat notices a dead worker.
    const timeouts = { startToCloseTimeout: '30m', heartbeatTimeout: '8s' } as const;
    return scheduleActivity(name, args, { ...options, ...timeouts, taskQueue: TASK_QUEUES[queue] });
  }

  const calls = Object.entries<string>(labels).map(([name, label]) => [
    name,
    (...args: unknown[]) => attend(label, () => schedule(name, label, args)),
  ]);
  return Object.fromEntries(calls) as Activities;
}

export const ledger = steps<LedgerActivities>('workflows', {
  openAttempt: 'Begin an attempt',
  commitAttempt: 'Rule out an undo',
  closeAttempt: 'Close the attempt to new writes',
  advanceAttempt: 'Record the attempt as undone',
  isReversible: 'Check for the point of no return',
  resolveSend: "Record the operator's answer",
});

const alerts = steps<AlertActivities>('mail', { raiseAlert: 'Alert the operators' });

/** Takes a step, round after round, for as long as the current manner says. */
async function attend<T>(label: string, round: () => Promise<T>): Promise<T> {
  const manner = currentManner();
  const { run } = manner;
  const startedAt = Date.now();
  let trouble: Trouble | undefined;
  try {
    for (;;) {
      const nudges = run.nudges;
      try {
        return await round();
      } catch (error) {
        const fault = faultOf(error);
        const response = respondTo(fault, Date.now() - startedAt, manner);
        // An activity that is cancelled may end with its own failure instead.
        if (CancellationScope.current().consideredCancelled)
          await CancellationScope.current().cancelRequested;
        if (response === 'fail' || isCancellation(error)) throw error;
        trouble = report(trouble, { label, fault, needsOperator: response === 'ask-operator' });
      }
      await sitOut(trouble, nudges, Date.now() - startedAt);
      await manner.afterWait?.();
    }
  } finally {
    if (trouble) run.clear(trouble);
  }
}

function report(earlier: Trouble | undefined, trouble: Trouble): Trouble {
  const run = currentRun();
  const isSameSend = earlier?.fault.unresolved?.send === trouble.fault.unresolved?.send;
  // An answer that arrived during the last round is about the same send, and still stands.
  if (isSameSend) trouble.resolution = earlier?.resolution;
  const isKnown = earlier?.needsOperator && earlier.fault.code === trouble.fault.code && isSameSend;
  if (trouble.needsOperator && !isKnown) callOperator(trouble.label, trouble.fault);
  run.report(trouble);
  if (earlier) run.clear(earlier);
  return trouble;
}

/** Waits for the next round: until `retry` or `resolve`, or for a quarter of the time lost so far. */
async function sitOut(trouble: Trouble, nudges: number, waitedMs: number): Promise<void> {
  const run = currentRun();
  const { kind, unresolved, retryAfterMs = 0 } = trouble.fault;
  const isAnswered = (): boolean => run.nudges !== nudges || trouble.resolution !== undefined;
  if (kind === 'refused') return condition(isAnswered);

  const shortest = Math.max(retryAfterMs, trouble.needsOperator ? MINUTE : 15 * SECOND);
  await condition(isAnswered, Math.min(Math.max(waitedMs / 4, shortest), DAY), {
    summary: 'Wait before trying again',
  });
  const { resolution } = trouble;
  if (unresolved && resolution) {
    await insist(() => ledger.resolveSend(unresolved, resolution));
    trouble.resolution = undefined;
    run.clear(trouble);
  }
}

const UNHURRIED = { attempts: undefined, deadlineMs: undefined, afterWait: undefined };

/** Steps past the point of no return. They cannot be cancelled, and what fails waits for an operator. */
export function insist<T>(work: () => Promise<T>): Promise<T> {
  const manner = { steps: 'insisted', ...UNHURRIED } as const;
  return CancellationScope.nonCancellable(() => withManner(manner, work));
}

/** Steps that go on in the background. The run stays open for them, but their failure stops nothing. */
export function optional(work: () => Promise<unknown>): void {
  const run = currentRun();
  const manner = { steps: 'optional', ...UNHURRIED } as const;
  run.background++;
  void CancellationScope.nonCancellable(() => withManner(manner, work))
    .catch((error: unknown) => {
      const { code, detail } = faultOf(error);
      log.warn('An optional step failed', { code });
      run.note(`An optional step failed with \`${code}\`: ${escapeMarkdown(detail)}`);
    })
    .finally(() => run.background--);
}

/** Raises one alert for each key. */
export function alert(key: string, event: string, text: string): void {
  optional(() => alerts.raiseAlert(key, { event, text }));
}

export function callOperator(label: string, { code }: Fault): void {
  const { workflowId, namespace } = workflowInfo();
  const text = `Workflow ${workflowId} in namespace ${namespace} needs an operator. ${label}: ${code}. Its details in Web UI say what to do.`;
  alert(`${workflowId}.${code}.${Date.now()}`, 'needs-operator', text);
}

/** A set-up fault fails every customer's request alike, so it is raised once an hour, not once a run. */
export function reportMisconfiguration({ code }: Fault): void {
  const text = `Customers' requests are failing with ${code}. Workflow ${workflowInfo().workflowId} has the details.`;
  alert(`${code}.${Math.floor(Date.now() / HOUR)}`, 'misconfigured', text);
}

/** Shows `needs-operator` until an operator sends `retry`. */
export async function waitForRetry(label: string, fault: Fault): Promise<void> {
  const run = currentRun();
  const { nudges } = run;
  const trouble = report(undefined, { label, fault, needsOperator: true });
  try {
    await condition(() => run.nudges !== nudges);
  } finally {
    run.clear(trouble);
  }
}
