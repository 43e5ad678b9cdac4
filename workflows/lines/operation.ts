// What the runs of all operations share.
import type { Effect } from '../../activities/lines/line-changes.ts';
import type { Attempt } from '../../domain/ids.ts';
import { isReplaceable, type Operation } from '../../domain/lines/operation.ts';
import type { Line } from '../../domain/lines/line.ts';
import { currentRun, faultOf, inBackground, insist, refusal, supervise } from '../runtime/index.ts';
import { saga, type SagaOptions } from '../saga.ts';
import { awaitCarrier } from './carrier.ts';
import { checkStillFits, processOf, usesRegistry } from './ownership.ts';
import { freebit, mail, portal } from './steps.ts';
import { wakeLine } from './wake.ts';

/** Makes a change, records how it ended, and hands the line on to the next one. */
export function runOperation(operation: Operation, change: () => Promise<void>): Promise<void> {
  return supervise('critical', async () => {
    const status = await insist(() => portal.operationStatus(operation.id));
    if (status === 'completed') return;
    if (status !== 'running') throw refusal('CHANGE_UNDONE', 'The operation has ended already.');

    currentRun().show({ stage: 'running', details: 'Making the change.' });
    const failure = await change().then(
      () => undefined,
      (error: unknown) => ({ error, errorCode: faultOf(error).code }),
    );
    await insist(async () => {
      await portal.endOperation(operation, {
        status: failure ? 'failed' : 'completed',
        errorCode: failure?.errorCode,
      });
      await wakeLine(operation.subscription);
    });
    if (!failure) return;
    if (isFailureMailed(operation)) inBackground(() => mail.sendChangeFailed(operation));
    throw failure.error;
  });
}

/** Staff ask for a termination, and a customer for all the rest. */
const isFailureMailed = ({ kind }: Operation): boolean =>
  isReplaceable(kind) || (kind !== 'terminate' && usesRegistry());

/** The line as it was when the operation began, if the change still fits it and its service. */
export async function readOwnLine(operation: Operation, part: string): Promise<Line> {
  await checkStillFits(operation, part);
  return freebit.readLineBefore(operation);
}

/** A saga with one attempt: a customer who was told that a change failed must not get it after a reset. */
export function singleAttempt<T>(
  operation: Operation,
  part: string,
  steps: (attempt: Attempt, undo: (step: () => Promise<unknown>) => void) => Promise<T>,
  { recheck = usesRegistry() ? () => checkStillFits(operation, part) : undefined }: SagaOptions = {},
): Promise<T> {
  return saga(
    processOf(operation, part),
    async (undo, attempt) => {
      if (attempt.generation > 1) throw refusal('CHANGE_UNDONE', 'An earlier run has undone this operation.');
      return steps(attempt, undo);
    },
    { recheck },
  );
}

/** Reads the line until it shows a change, or an operator says whether Freebit has made it. */
export function confirm(operation: Operation, effect: Effect): Promise<Line> {
  const { msisdn } = operation.subscription;
  return awaitCarrier({ ...effect.has, msisdn }, () => freebit.findEffect(operation, effect));
}
