import { workflowInfo } from '@temporalio/workflow';
import type { Assigned, AssignmentRequest } from '../../domain/lines/assignment.ts';
import { inBackground, insist, supervise } from '../runtime/index.ts';
import { recordAudit } from '../steps.ts';
import { freebit, salesforce, whmcs } from './steps.ts';

/** Settles who owns a line, on staff's word. It changes nothing at Freebit. */
export function assignLine(request: AssignmentRequest): Promise<Assigned> {
  return supervise('customerWaiting', async () => {
    const assignee = await whmcs.checkAssignee(request, await salesforce.listProductKinds());
    const { line, ...assigned } = await freebit.registerOwner(assignee);
    await insist(() =>
      recordAudit({
        id: `line-assigned-${workflowInfo().firstExecutionRunId}`,
        action: 'line-assigned',
        userId: assignee.userId,
        subject: `service-${assignee.serviceId}`,
      }),
    );
    inBackground(() => whmcs.storeAssignedLine(assignee, line));
    return assigned;
  });
}
