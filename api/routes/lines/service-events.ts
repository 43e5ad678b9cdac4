import { randomUUID } from 'node:crypto';
import { lineWorkflowId, type ServiceHint } from '../../../domain/lines/operation.ts';
import { followService } from '../../../workflows/index.ts';
import { aboutLine } from '../../../workflows/lines/options.ts';
import type { ApiDependencies } from '../../context.ts';
import { withinDeadline } from '../../runs.ts';

/** WHMCS hints that a service was suspended, unsuspended or terminated. Returns the id of the run that follows it up. */
export async function onServiceEvent(
  { store, temporal }: ApiDependencies,
  { event, clientId, serviceId }: ServiceHint & { clientId: number },
): Promise<string> {
  const user = await store.users.findByClient(clientId);
  const { workflowId } = await withinDeadline(temporal, () =>
    temporal.workflow.start(followService, {
      ...aboutLine(user?.sfAccountId),
      // Each hint has a run, since one that joined another's might arrive after its last reading.
      workflowId: `${lineWorkflowId(serviceId)}-hint-${randomUUID()}`,
      args: [{ event, serviceId }],
      staticSummary: `Follow WHMCS service ${serviceId} after ${event}`,
    }),
  );
  return workflowId;
}
