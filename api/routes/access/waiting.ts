import type { Client } from '@temporalio/client';
import type { Request } from 'express';
import type { ErrorCode } from '../../../domain/errors.ts';
import { FaultError } from '../../../domain/faults.ts';
import { SECOND } from '../../../domain/time.ts';

export const failedWith = (error: unknown, code: ErrorCode): boolean =>
  error instanceof FaultError && error.fault.code === code;

/** For a route that hashes a password before it waits for a run: the time that hashing takes comes off the wait. */
export const hashingIncluded = <T>(temporal: Client, work: () => Promise<T>): Promise<T> =>
  temporal.withAbortSignal(AbortSignal.timeout(9 * SECOND), work);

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
