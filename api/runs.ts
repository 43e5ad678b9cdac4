import {
  isGrpcDeadlineError,
  WithStartWorkflowOperation,
  WorkflowExecutionAlreadyStartedError,
  WorkflowUpdateRPCTimeoutOrCancelledError,
  type Client,
  type Workflow,
  type WorkflowStartOptions,
} from '@temporalio/client';
import type { ErrorCode } from '../domain/errors.ts';
import { FaultError, Refusal } from '../domain/faults.ts';
import { PRIORITIES, TASK_QUEUES } from '../domain/queues.ts';
import { outcome } from '../workflows/messages.ts';
import { findFault } from '../workflows/runtime/failures.ts';

/** A little under the promised ten seconds, which also cover the route's own work. */
const WAIT_MS = 9000;

/** The options that every run has when a customer is waiting for it. */
export const FOR_CUSTOMER = { taskQueue: TASK_QUEUES.workflows, priority: PRIORITIES.customerWaiting };

/** What a route can give because it waits for the result of a run that calls these providers. */
export const runErrors = (...providers: ('SALESFORCE' | 'WHMCS')[]): ErrorCode[] => [
  'STILL_PROCESSING',
  'CANCELLED',
  ...providers.map((provider) => `${provider}_REFUSED` as const),
];

type Result<W extends Workflow> = Awaited<ReturnType<W>>;

/**
 * Waits on Temporal up to the deadline, and turns a run's failure back into its fault. The run goes on regardless.
 * A route that has waited already, as for a password hash, says `since` when.
 */
export async function withinDeadline<T>(
  temporal: Client,
  work: () => Promise<T>,
  since = Date.now(),
): Promise<T> {
  const deadline = since + WAIT_MS;
  try {
    return await temporal.withDeadline(deadline, work);
  } catch (error) {
    const fault = findFault(error);
    if (fault) throw new FaultError(fault);
    const timedOut = error instanceof WorkflowUpdateRPCTimeoutOrCancelledError || isGrpcDeadlineError(error);
    throw timedOut || Date.now() >= deadline ? new Refusal('STILL_PROCESSING') : error;
  }
}

/** For an update that starts its run if none is open. */
export const startOrJoin = <W extends Workflow>(
  workflow: W,
  options: WorkflowStartOptions<W>,
): WithStartWorkflowOperation<W> =>
  new WithStartWorkflowOperation(workflow, { ...options, workflowIdConflictPolicy: 'USE_EXISTING' });

/** Starts a run or joins the open one, and waits for its result but not for its optional steps. */
export function awaitOutcome<W extends Workflow>(
  temporal: Client,
  workflow: W,
  options: WorkflowStartOptions<W>,
): Promise<Result<W>> {
  const askedAt = Date.now();
  // One update id for all callers, since a run takes only ten updates at a time.
  const ask = (): Promise<unknown> =>
    temporal.workflow.executeUpdateWithStart(outcome, {
      updateId: outcome.name,
      startWorkflowOperation: startOrJoin(workflow, options),
    });

  // That id also attaches to a run that has closed, whose failure must not answer a new request.
  async function askAfresh(error: unknown): Promise<unknown> {
    if (!findFault(error)) throw error;
    const { closeTime } = await temporal.workflow.getHandle(options.workflowId).describe();
    if (!closeTime || closeTime.getTime() >= askedAt) throw error;
    await temporal.workflow.start(workflow, { ...options, workflowIdConflictPolicy: 'USE_EXISTING' });
    return ask();
  }

  return withinDeadline(temporal, () => ask().catch(askAfresh)) as Promise<Result<W>>;
}

/** Runs a workflow whose id is a lock. It joins an open run of the same `owner`, and waits its turn behind another's. */
export function runInTurn<W extends Workflow>(
  temporal: Client,
  workflow: W,
  owner: string,
  options: WorkflowStartOptions<W>,
): Promise<Result<W>> {
  return withinDeadline(temporal, async (): Promise<Result<W>> => {
    for (;;) {
      try {
        return (await temporal.workflow.execute(workflow, { ...options, memo: { owner } })) as Result<W>;
      } catch (error) {
        if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
      }
      const { memo, runId } = await temporal.workflow.getHandle(options.workflowId).describe();
      const result = temporal.workflow.getHandle(options.workflowId, runId).result() as Promise<Result<W>>;
      if (memo?.owner === owner) return result;
      await result.catch(() => undefined);
    }
  });
}
