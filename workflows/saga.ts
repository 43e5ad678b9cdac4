import { CancellationScope, CancelledFailure } from '@temporalio/workflow';
import type { Fault } from '../domain/faults.ts';
import type { Attempt } from '../domain/ids.ts';
import {
  catchFault,
  currentRun,
  faultOf,
  insist,
  ledger,
  refusal,
  together,
  waitForOperator,
  withBeforeRetry,
  withPolicy,
} from './runtime/index.ts';

type Undo = () => Promise<unknown>;
export type SagaSteps<T> = (undo: (step: Undo) => void, attempt: Attempt) => Promise<T>;

export interface SagaOptions {
  /** Runs after each wait before the point of no return, and throws if the process should no longer go on. */
  recheck?: () => Promise<void>;
}

/**
 * Runs critical steps. If one fails, or the run is cancelled, the undos run newest first and the failure is
 * thrown on. Register each undo before its step, which may take effect and still fail.
 *
 * The ledger, not this run's history, says whether an undo is still allowed, so Reset and Terminate are safe:
 * past the point of no return the steps are taken again, and each finds its earlier result.
 */
export async function saga<T>(
  process: string,
  steps: SagaSteps<T>,
  { recheck }: SagaOptions = {},
): Promise<T> {
  const run = currentRun();

  async function stopIfUnwanted(): Promise<void> {
    if (!(recheck ?? run.cancelRequested) || !(await insist(() => ledger.isReversible(process)))) return;
    if (run.cancelRequested) throw new CancelledFailure('The run was cancelled');
    await withBeforeRetry(undefined, async () => recheck?.());
  }

  async function runAttempt(): Promise<T> {
    const attempt = await ledger.openAttempt(process);
    const undos: Undo[] = [];
    try {
      const result = await withBeforeRetry(stopIfUnwanted, () =>
        steps((undo) => undos.unshift(undo), attempt),
      );
      if (await ledger.commitAttempt(attempt)) return result;
      throw refusal('ATTEMPT_SUPERSEDED');
    } catch (error) {
      const fault = faultOf(error);
      const isUndone = await rollBack(attempt, undos);
      if (!isUndone) return CancellationScope.nonCancellable(() => retryPastNoReturn(fault));
      // A run that was reset has met an attempt that is undone already, and starts a clean one.
      if (fault.code === 'ATTEMPT_SUPERSEDED') return runAttempt();
      throw error;
    }
  }

  /** A Cancel comes too late now, and the steps go on at once. Any other failure waits for `retry`. */
  async function retryPastNoReturn(fault: Fault): Promise<T> {
    if (fault.code !== 'CANCELLED') await waitForOperator('A step past the point of no return', fault);
    return runAttempt();
  }

  return runAttempt();
}

/** Undoes what a terminated run left of a process, if it can still be undone. */
export async function undoLeftovers(
  process: string,
  undo: (attempt: Attempt) => Promise<unknown>,
): Promise<void> {
  const attempt = await insist(() => ledger.openAttempt(process));
  await rollBack(attempt, [() => undo(attempt)]);
}

/** False if the attempt is past the point of no return. */
function rollBack(attempt: Attempt, undos: Undo[]): Promise<boolean> {
  const run = currentRun();
  const before = run.status;
  return insist(async () => {
    if (!(await ledger.closeAttempt(attempt))) return false;
    run.show({ stage: 'undoing', details: 'Undoing the steps taken so far.' });
    // An undo that fails must not hold up the others, so it is insisted on last, beside the oldest.
    const [newer, oldest] = [undos.slice(0, -1), undos.slice(-1)];
    const failed: Undo[] = [];
    for (const undo of newer) if (await catchFault(() => withPolicy('oneRound', undo))) failed.push(undo);
    await together(...[...oldest, ...failed].map((undo) => undo()));
    await ledger.advanceAttempt(attempt);
    run.show(before);
    return true;
  });
}
