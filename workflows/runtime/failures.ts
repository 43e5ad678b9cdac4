import { ApplicationFailure, CancellationScope, isCancellation, TemporalFailure } from '@temporalio/workflow';
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import type { Fault } from '../../domain/faults.ts';

/** A fault as Temporal carries it. Only a passing or unknown one is worth another attempt. */
export const toFailure = (fault: Fault): ApplicationFailure =>
  ApplicationFailure.create({
    type: fault.code,
    message: fault.detail,
    details: [fault],
    nonRetryable: fault.kind !== 'passing' && fault.kind !== 'unknown',
    nextRetryDelay: fault.retryAfterMs,
  });

export const refusal = (code: ErrorCode, detail = ERRORS[code].message): ApplicationFailure =>
  toFailure({ kind: 'refused', code, detail });

/** The fault that an activity or a workflow raised, anywhere in an error's causes. */
export function findFault(error: unknown): Fault | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error instanceof ApplicationFailure && error.type && error.type in ERRORS)
    return error.details?.[0] as Fault;
  return findFault(error.cause);
}

export const CANCELLED: Fault = {
  kind: 'refused',
  code: 'CANCELLED',
  detail: 'An operator cancelled the run.',
};

/** Reads a step's failure. Anything else is a bug, and is thrown on so that the run waits for a fix, undoing nothing. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof TemporalFailure)) throw error;
  if (isCancellation(error)) return CANCELLED;
  return (
    findFault(error) ?? {
      kind: 'passing',
      code: 'SERVICE_UNAVAILABLE',
      detail: (error.cause ?? error).message,
    }
  );
}

/** Runs steps, and returns the fault that ended them, if one did. A cancellation is thrown on. */
export async function catchFault(work: () => Promise<unknown>): Promise<Fault | undefined> {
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
