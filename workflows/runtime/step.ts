import {
  CancellationScope,
  condition,
  isCancellation,
  log,
  patched,
  workflowInfo,
} from '@temporalio/workflow';
import type { AlertActivities } from '../../activities/common/alerts.ts';
import type { LedgerActivities } from '../../activities/common/ledger.ts';
import type { Fault } from '../../domain/faults.ts';
import {
  causeOf,
  isProviderRefusal,
  operatorAlert,
  refusalAlert,
  type Alert,
} from '../../domain/operations/alert.ts';
import type { Queue } from '../../domain/queues.ts';
import { backoffMs, reactionTo } from '../../domain/step-policies.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import { currentContext, currentRun, withPolicy } from './context.ts';
import { catchFault, faultOf } from './failures.ts';
import type { FailingStep } from './run.ts';
import { scheduleRound } from './schedule.ts';

/** The label of every declared step, by its activity's name. */
export const STEP_LABELS = new Map<string, string>();

/** Like `proxyActivities`, but each call runs under the current policy, and shows its label to operators. */
export function proxySteps<Activities>(queue: Queue, labels: Record<keyof Activities, string>): Activities {
  for (const [name, label] of Object.entries<string>(labels)) STEP_LABELS.set(name, label);
  const calls = Object.entries<string>(labels).map(([name, label]) => [
    name,
    (...args: unknown[]) => runStep(label, (summary) => scheduleRound(queue, name, args, summary)),
  ]);
  return Object.fromEntries(calls) as Activities;
}

export const ledger = proxySteps<LedgerActivities>('workflows', {
  openAttempt: 'Begin an attempt',
  commitAttempt: 'Rule out an undo',
  closeAttempt: 'Close the attempt to new writes',
  advanceAttempt: 'Record the attempt as undone',
  isReversible: 'Check for the point of no return',
  resolveSend: "Record the operator's answer",
});

const alerts = proxySteps<AlertActivities>('mail', { raiseAlert: 'Alert the operators' });

/** Takes a step in rounds. Between them the workflow waits, so that the details say why, and `retry` can end it. */
async function runStep<T>(label: string, round: (summary: string) => Promise<T>): Promise<T> {
  const { run, policy, beforeRetry } = currentContext();
  const startedAt = Date.now();
  let summary = label;
  let failing: FailingStep | undefined;
  try {
    for (;;) {
      const { retryRequests } = run;
      try {
        return await round(summary);
      } catch (error) {
        const fault = faultOf(error);
        const reaction = reactionTo(fault, Date.now() - startedAt, policy);
        // An activity that is cancelled may end with its own failure instead.
        if (CancellationScope.current().consideredCancelled)
          await CancellationScope.current().cancelRequested;
        if (reaction === 'fail' || isCancellation(error)) throw error;
        failing = reportFailing({ label, fault, needsOperator: reaction === 'ask-operator' }, failing);
      }
      const maySend = await waitToRetry(failing, retryRequests, Date.now() - startedAt);
      summary = maySend ? label : 'Check on the earlier send, and send nothing';
      await beforeRetry?.();
    }
  } finally {
    if (failing) run.clearFailing(failing);
  }
}

export function reportFailing(step: FailingStep, lastRound?: FailingStep): FailingStep {
  const run = currentRun();
  const isSameSend = lastRound?.fault.unresolved?.send === step.fault.unresolved?.send;
  // An answer that arrived during the last round is about the same send, and still stands.
  if (isSameSend) step.resolution = lastRound?.resolution;
  const isKnown = lastRound?.needsOperator && lastRound.fault.code === step.fault.code && isSameSend;
  if (step.needsOperator && !isKnown) alertOperator(step.label, step.fault);
  if (!step.needsOperator) alertRefusal(step.fault);
  run.showFailing(step);
  if (lastRound) run.clearFailing(lastRound);
  return step;
}

/** Waits for `retry`, `resolve` or the back-off. False if the next round can only look for an earlier send. */
async function waitToRetry(step: FailingStep, retryRequests: number, waitedMs: number): Promise<boolean> {
  const run = currentRun();
  const { kind, unresolved, retryAfterMs = 0 } = step.fault;
  const isAnswered = (): boolean => run.retryRequests !== retryRequests || step.resolution !== undefined;
  if (kind === 'refused') {
    await condition(isAnswered);
    return true;
  }
  const shortestMs = Math.max(retryAfterMs, step.needsOperator ? MINUTE : 15 * SECOND);
  const summary = unresolved ? 'Wait for resolve' : 'Wait before trying again';
  await condition(isAnswered, backoffMs(waitedMs, shortestMs), { summary });

  const { resolution } = step;
  if (!unresolved || !resolution) return kind !== 'unresolved';
  await insist(() => ledger.resolveSend(unresolved, resolution));
  step.resolution = undefined;
  run.clearFailing(step);
  return !resolution.happened;
}

/** Steps past the point of no return. They cannot be cancelled, and what fails waits for an operator. */
export const insist = <T>(work: () => Promise<T>): Promise<T> =>
  CancellationScope.nonCancellable(() => withPolicy('neverFail', work));

/** Gives steps one round, which Cancel does not interrupt. Returns their fault, if they fail. */
export const tryOneRound = (work: () => Promise<unknown>): Promise<Fault | undefined> =>
  CancellationScope.nonCancellable(() => catchFault(() => withPolicy('oneRound', work)));

/** The run goes on at once. It stays open for these steps, but their failure stops nothing. */
export function inBackground(work: () => Promise<unknown>): void {
  const run = currentRun();
  run.backgroundSteps++;
  void CancellationScope.nonCancellable(() => withPolicy('background', work))
    .catch((error: unknown) => {
      const fault = faultOf(error);
      const { code, detail } = fault;
      alertRefusal(fault);
      log.warn('An optional step failed', { code });
      run.note(`An optional step failed with \`${code}\`: ${escapeMarkdown(detail)}`);
    })
    .finally(() => run.backgroundSteps--);
}

/** Raises one alert for each key, and of the alerts with one cause only the first reaches staff. */
export function alert(key: string, content: Alert): void {
  inBackground(() => alerts.raiseAlert(key, content));
}

export function alertOperator(label: string, fault: Fault): void {
  const info = workflowInfo();
  alert(`${info.workflowId}.${fault.code}.${Date.now()}`, operatorAlert(info, label, fault));
}

/** `alertRefusal` without its conditions, for where runs from before its patch raise an alert too. */
export function alertMisconfiguration(fault: Fault): void {
  const { workflowId, workflowType } = workflowInfo();
  const { alertedCauses } = currentRun();
  alertedCauses.add(causeOf(fault));
  const content = refusalAlert(fault, `Workflow ${workflowId} (${workflowType}) has the details.`);
  alert(`${workflowId}.${fault.code}.${Date.now()}.${alertedCauses.size}`, { ...content, workflowId });
}

/** Tells staff of a provider's refusal that no operator will be asked about. Any other fault passes. */
export function alertRefusal(fault: Fault | undefined): void {
  // Once a run, which also ends the chain when it is the alert that is refused.
  if (!fault || !isProviderRefusal(fault) || currentRun().alertedCauses.has(causeOf(fault))) return;
  if (patched('alert-refusals')) alertMisconfiguration(fault);
}
