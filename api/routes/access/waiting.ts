import type { Client } from '@temporalio/client';
import type { Request } from 'express';
import type { ErrorCode } from '../../../domain/errors.ts';
import { FaultError, Refusal } from '../../../domain/faults.ts';
import { SECOND } from '../../../domain/time.ts';

export const failedWith = (error: unknown, code: ErrorCode): boolean =>
  error instanceof FaultError && error.fault.code === code;

/** Call it before hashing a password, and wait for the run through what it returns: the hashing comes off the wait. */
export function startClock(temporal: Client) {
  const timeIsUp = AbortSignal.timeout(9 * SECOND);
  return async <T>(wait: () => Promise<T>): Promise<T> => {
    // The client notices only an abort that comes during a call.
    if (timeIsUp.aborted) throw new Refusal('STILL_PROCESSING');
    return temporal.withAbortSignal(timeIsUp, wait);
  };
}

/** Tells Temporal of something that has happened already, so that its being down neither fails nor holds the reply. */
export async function mention(
  temporal: Client,
  request: Request,
  tell: () => Promise<unknown>,
): Promise<void> {
  await temporal
    .withDeadline(Date.now() + 2 * SECOND, tell)
    .catch((error: unknown) => request.log.warn({ error }, 'A run could not be told'));
}
