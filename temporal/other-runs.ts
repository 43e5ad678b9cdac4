import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import type { OtherRuns } from '../activities/dependencies.ts';
import { SEARCH_ATTRIBUTES } from '../workflows/messages.ts';
import { signalApproval } from './approvals.ts';

export const otherRuns = (client: Client): OtherRuns => ({
  signalApproval: (sfOrderId, approval) => signalApproval(client, sfOrderId, approval),

  async openStage(workflowId) {
    try {
      const { status, typedSearchAttributes } = await client.workflow.getHandle(workflowId).describe();
      return status.name === 'RUNNING'
        ? (typedSearchAttributes.get(SEARCH_ATTRIBUTES.stage) ?? 'running')
        : undefined;
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return undefined;
      throw error;
    }
  },
});
