import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import type { OtherRuns } from '../activities/dependencies.ts';
import { SECOND } from '../domain/time.ts';
import { returnTries } from '../workflows/access/messages.ts';
import { SEARCH_ATTRIBUTES } from '../workflows/messages.ts';
import { signalApproval } from './approvals.ts';
import { announceFindings, startAudit, startChore, startCustomerCheck } from './audits.ts';

export const otherRuns = (client: Client): OtherRuns => ({
  signalApproval: (sfOrderId, approval) => signalApproval(client, sfOrderId, approval),
  startAudit: () => startAudit(client),
  startCustomerCheck: (clientId) => startCustomerCheck(client, { clientId }),
  startChore: (workflowType, clientId) => startChore(client, workflowType, clientId),
  announceFindings: (auditId) => announceFindings(client, auditId),

  returnCodeTries: (workflowId) =>
    client.workflow
      .getHandle(workflowId)
      .signal(returnTries)
      .catch((error: unknown) => {
        if (!(error instanceof WorkflowNotFoundError)) throw error;
      }),

  hasEnded: ({ workflowId, runId }) =>
    client
      .withDeadline(Date.now() + 2 * SECOND, () => client.workflow.getHandle(workflowId, runId).describe())
      .then(
        ({ status }) => status.name !== 'RUNNING',
        () => false,
      ),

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
