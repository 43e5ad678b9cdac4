import {
  isGrpcDeadlineError,
  ServiceError,
  WorkflowExecutionAlreadyStartedError,
  WorkflowFailedError,
  type Workflow,
  type WorkflowResultType,
  type WorkflowStartOptions,
} from '@temporalio/client';
import { MINUTE } from '../domain/time.ts';
import { createClient } from '../temporal/client.ts';
import { findFault } from '../workflows/runtime/failures.ts';
import { CommandError } from './command-error.ts';
import { readSettings } from './settings/read.ts';
import { temporal } from './settings/schema.ts';
import { temporalSettings } from './temporal-settings.ts';

function explain(error: unknown, workflowId: string): string | undefined {
  const fault = findFault(error);
  if (fault) return `${fault.code}: ${fault.detail}`;
  if (error instanceof WorkflowFailedError) return `The run ${workflowId} was stopped. See it in Web UI.`;
  if (error instanceof WorkflowExecutionAlreadyStartedError)
    return `The run ${workflowId} is still open. See it in Web UI, and try again when it has ended.`;
  if (isGrpcDeadlineError(error))
    return `The run ${workflowId} has not ended yet. It goes on if a worker is up: follow it in Web UI.`;
  return error instanceof ServiceError ? 'Temporal could not be asked. Check TEMPORAL_ADDRESS.' : undefined;
}

/** A command that writes is a workflow, which Web UI can start too. This starts it and waits for its result. */
export async function runWorkflow<W extends Workflow>(
  workflow: W,
  options: WorkflowStartOptions<W>,
): Promise<WorkflowResultType<W>> {
  const client = createClient(temporalSettings(readSettings(temporal)));
  try {
    return await client.withDeadline(Date.now() + MINUTE, () => client.workflow.execute(workflow, options));
  } catch (error) {
    const explanation = explain(error, options.workflowId);
    throw explanation ? new CommandError(explanation) : error;
  } finally {
    await client.connection.close();
  }
}
