import { CancellationScope, CancelledFailure, isCancellation } from '@temporalio/workflow';
import type { Fault } from '../domain/faults.ts';
import type { Attempt } from '../domain/ids.ts';
import { SECOND } from '../domain/time.ts';
import { faultOf, refusal } from './runtime/failures.ts';
import { currentRun, withManner } from './runtime/manner.ts';
import { insist, ledger, waitForRetry } from './runtime/step.ts';

export { insist, optional } from './runtime/step.ts';

type Undo = () => Promise<unknown>;
type Steps<T> = (undo: (step: Undo) => void, attempt: Attempt) => Promise<T>;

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
export async function saga<T>(process: string, steps: Steps<T>, { recheck }: SagaOptions = {}): Promise<T> {
  const run = currentRun();

  async function afterWait(): Promise<void> {
    if (!(recheck ?? run.cancelRequested) || !(await insist(() => ledger.isReversible(process)))) return;
    if (run.cancelRequested) throw new CancelledFailure('The run was cancelled');
    await withManner({ afterWait: undefined }, async () => recheck?.());
  }

  async function tryOnce(): Promise<T> {
    const attempt = await ledger.openAttempt(process);
    const undos: Undo[] = [];
    try {
      const result = await withManner({ afterWait }, () => steps((undo) => undos.unshift(undo), attempt));
      if (await ledger.commitAttempt(attempt)) return result;
      throw refusal('ATTEMPT_SUPERSEDED');
    } catch (error) {
      const fault = faultOf(error);
      if (!(await rollBack(attempt, undos))) return CancellationScope.nonCancellable(() => pressOn(fault));
      // A run that was reset has met an attempt that is undone already, and starts a clean one.
      if (fault.code === 'ATTEMPT_SUPERSEDED') return tryOnce();
      throw error;
    }
  }

  async function pressOn(fault: Fault): Promise<T> {
    if (fault.code !== 'CANCELLED') await waitForRetry('A step past the point of no return', fault);
    return tryOnce();
  }

  return tryOnce();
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
  const before = run.standing;
  return insist(async () => {
    if (!(await ledger.closeAttempt(attempt))) return false;
    run.show({ stage: 'undoing', details: 'Undoing the steps taken so far.' });
    // An undo that fails must not hold up the others, so it gets its patience only after they have run.
    const failed: Undo[] = [];
    for (const undo of undos.slice(0, -1)) {
      if (await failureOf(() => withManner({ steps: 'attended', patienceMs: 0 }, undo))) failed.push(undo);
    }
    await together(...[...undos.slice(-1), ...failed].map((undo) => undo()));
    await ledger.advanceAttempt(attempt);
    run.show(before);
    return true;
  });
}

/** Runs steps, and returns the fault that ended them, if one did. A cancellation is thrown on. */
export async function failureOf(work: () => Promise<unknown>): Promise<Fault | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (isCancellation(error)) throw error;
    return faultOf(error);
  }
}

/** Runs `instead`, shielded, if the run is cancelled during `work`. */
export async function onCancel<T>(work: () => Promise<T>, instead: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (isCancellation(error)) return CancellationScope.nonCancellable(instead);
    throw error;
  }
}

/** Like `Promise.all`, but lets every step end before it throws, so that an undo never races a write. */
export async function together<T extends unknown[]>(...steps: { [K in keyof T]: Promise<T[K]> }): Promise<T> {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}

/** Checks that a customer is waiting on. They get three quick tries, so that the reply can report an outage. */
export function briefly<T>(work: () => Promise<T>): Promise<T> {
  return withManner({ steps: 'attended', patienceMs: 0, attempts: 3, afterWait: undefined }, work);
}

/** Like `briefly`, for an update, whose repeat cannot join it: even a stall fails within the API's deadline. */
export function promptly<T>(work: () => Promise<T>): Promise<T> {
  return withManner({ steps: 'attended', patienceMs: 0, deadlineMs: 7 * SECOND, afterWait: undefined }, work);
}

/** For a step that cannot be taken back: it is not retried for long without the saga's `recheck` in between. */
export const inShortRounds = <T>(work: () => Promise<T>): Promise<T> => withManner({ attempts: 3 }, work);
