import { condition, workflowInfo } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import { DAY, SECOND } from '../../domain/time.ts';
import { currentRun } from './manner.ts';
import type { Standing, Trouble } from './run.ts';
import { callOperator } from './step.ts';

export interface Poll<T> {
  standing: Standing;
  /** After this long the run shows `needs-operator`, and goes on looking. */
  overdueAfterMs: number;
  overdue: Pick<Fault, 'code' | 'detail'>;
  /** Lets an operator end an overdue wait with `resolve`. It gives the result, or throws. */
  onResolve: (happened: boolean) => Promise<T>;
}

/** Looks until `look` finds something: soon at first, then less often, and at once on `retry`. */
export async function pollUntil<T>(look: () => Promise<T | undefined>, poll: Poll<T>): Promise<T> {
  const run = currentRun();
  const before = run.standing;
  const startedAt = Date.now();
  const overdue: Trouble = {
    label: 'The wait',
    fault: {
      kind: 'passing',
      ...poll.overdue,
      unresolved: { key: workflowInfo().workflowId, send: 1 },
    },
    needsOperator: false,
  };
  try {
    for (;;) {
      const { nudges } = run;
      const found = await look();
      if (found !== undefined) return found;
      if (overdue.resolution) return await poll.onResolve(overdue.resolution.happened);

      const waitedMs = Date.now() - startedAt;
      run.show(poll.standing);
      if (waitedMs >= poll.overdueAfterMs && !overdue.needsOperator) {
        overdue.needsOperator = true;
        run.report(overdue);
        callOperator(overdue.label, overdue.fault);
      }
      const pauseMs = Math.min(Math.max(waitedMs / 4, 2 * SECOND), DAY);
      await condition(() => run.nudges !== nudges || !!overdue.resolution, pauseMs, {
        summary: 'Wait before looking again',
      });
    }
  } finally {
    if (run.standing === poll.standing) run.show(before);
    run.clear(overdue);
  }
}
