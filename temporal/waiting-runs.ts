// The runs that need an operator.
import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import type { ErrorCode } from '../domain/errors.ts';
import { retry, SEARCH_ATTRIBUTES } from '../workflows/messages.ts';

const { stage, errorCode } = SEARCH_ATTRIBUTES;

/** A run that is reset or terminated keeps its last stage, so the status is part of the filter. */
export const waitingFilter = (code?: ErrorCode): string =>
  `ExecutionStatus="Running" AND ${stage.name}="needs-operator"${code ? ` AND ${errorCode.name}="${code}"` : ''}`;

function falseIfGone(error: unknown): false {
  if (error instanceof WorkflowNotFoundError) return false;
  throw error;
}

export const isWaiting = (client: Client, workflowId: string, code?: ErrorCode): Promise<boolean> =>
  client.workflow
    .getHandle(workflowId)
    .describe()
    .then(
      ({ status, typedSearchAttributes: shown }) =>
        status.name === 'RUNNING' && shown.get(stage) === 'needs-operator' && shown.get(errorCode) === code,
      falseIfGone,
    );

/** Sends `retry` to each run that waits with the code, and yields its id. */
export async function* retryWaiting(client: Client, code: ErrorCode): AsyncGenerator<string> {
  // Listed to the end first, since a run that is retried moves within the list.
  const ids = new Set<string>();
  for await (const { workflowId } of client.workflow.list({ query: waitingFilter(code) }))
    ids.add(workflowId);
  for (const id of ids) {
    if ((await client.workflow.getHandle(id).signal(retry).catch(falseIfGone)) !== false) yield id;
  }
}
