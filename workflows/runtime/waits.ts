import { condition, workflowInfo } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import type { Status } from '../../domain/status.ts';
import { backoffMs } from '../../domain/step-policies.ts';
import { SECOND } from '../../domain/time.ts';
import { currentRun } from './context.ts';
import type { FailingStep } from './run.ts';
import { alertOperator, reportFailing } from './step.ts';

/** Shows `needs-operator` until an operator sends `retry`. */
export async function waitForOperator(label: string, fault: Fault): Promise<void> {
  const run = currentRun();
  const { retryRequests } = run;
  const failing = reportFailing({ label, fault, needsOperator: true });
  try {
    await condition(() => run.retryRequests !== retryRequests);
  } finally {
    run.clearFailing(failing);
  }
}

interface Poll<T> {
  status: Status;
  /** After this long the run shows `needs-operator`, and goes on looking. */
  overdueAfterMs: number;
  overdue: Pick<Fault, 'code' | 'detail'>;
  /** Lets an operator end an overdue wait with `resolve`. It gives the result, or throws. */
  onResolve: (happened: boolean) => Promise<T>;
}

/** Looks until `look` finds something: soon at first, then less often, and at once on `retry`. */
export async function pollUntil<T>(look: () => Promise<T | undefined>, poll: Poll<T>): Promise<T> {
  const run = currentRun();
  const before = run.status;
  const startedAt = Date.now();
  const overdue: FailingStep = {
    label: 'The wait',
    fault: { kind: 'passing', ...poll.overdue, unresolved: { key: workflowInfo().workflowId, send: 1 } },
    needsOperator: false,
  };
  try {
    for (;;) {
      const { retryRequests } = run;
      const found = await look();
      if (found !== undefined) return found;
      if (overdue.resolution) return await poll.onResolve(overdue.resolution.happened);

      const waitedMs = Date.now() - startedAt;
      run.show(poll.status);
      if (waitedMs >= poll.overdueAfterMs && !overdue.needsOperator) {
        overdue.needsOperator = true;
        run.showFailing(overdue);
        alertOperator(overdue.label, overdue.fault);
      }
      const isAnswered = (): boolean => run.retryRequests !== retryRequests || !!overdue.resolution;
      await condition(isAnswered, backoffMs(waitedMs, 2 * SECOND), { summary: 'Wait before looking again' });
    }
  } finally {
    if (run.status === poll.status) run.show(before);
    run.clearFailing(overdue);
  }
}
