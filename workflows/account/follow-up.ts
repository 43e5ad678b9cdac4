import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { CancellationScope, startChild, type Workflow } from '@temporalio/workflow';
import { SEARCH_ATTRIBUTES } from '../messages.ts';

interface FollowUp<W extends Workflow> {
  workflowId: string;
  args: Parameters<W>;
  staticSummary: string;
  sfAccountId: string;
}

/**
 * Leaves an optional step to a run of its own. A user's changes take turns, so in the background of this run
 * it would hold up both the reply and their next change.
 */
export async function followUp<W extends Workflow>(
  workflow: W,
  { sfAccountId, ...options }: FollowUp<W>,
): Promise<void> {
  await CancellationScope.nonCancellable(() =>
    startChild<Workflow>(workflow, {
      ...options,
      typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.sfAccountId, value: sfAccountId }],
      parentClosePolicy: 'ABANDON',
      workflowIdReusePolicy: 'REJECT_DUPLICATE',
    }),
  ).catch((error: unknown) => {
    // This run started it before it was reset.
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  });
}
