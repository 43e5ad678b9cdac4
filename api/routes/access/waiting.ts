import type { Client } from '@temporalio/client';
import type { Request } from 'express';
import type { ErrorCode } from '../../../domain/errors.ts';
import { FaultError } from '../../../domain/faults.ts';
import { SECOND } from '../../../domain/time.ts';

export const failedWith = (error: unknown, code: ErrorCode): boolean =>
  error instanceof FaultError && error.fault.code === code;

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
