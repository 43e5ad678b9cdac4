import { createHmac, randomUUID } from 'node:crypto';
import { requestId } from '../../dist/providers/request-id.js';
import { BEHIND_OTHER_WORK } from '../../dist/temporal/audits.js';
import { until } from './until.js';

/** Starts the nightly audit as its schedule does. `id` is the request id of its calls, for `calls` and faults. */
export async function startAudit(stack, id = `audit-${randomUUID()}`) {
  const handle = await requestId.run(id, () =>
    stack.temporal.workflow.start('reconciliation', { ...BEHIND_OTHER_WORK, workflowId: id }),
  );
  return { ...stack.run(id), id, ended: () => handle.result(), calls: () => stack.sandbox.calls(id) };
}

/** Audits everyone in the stack, and returns the run once it has ended. */
export async function runAudit(stack) {
  const audit = await startAudit(stack);
  await audit.ended();
  return audit;
}

/** The person's findings that are open or dismissed. */
export const findingsOf = (stack, { whmcsClientId }) => stack.store.findings.ofClients([whmcsClientId]);

/** The Case of a finding, once it has this status. */
export const caseOf = (stack, { id }, status = 'New') =>
  until(async () => {
    const { caseId } = await stack.store.findings.find(id);
    const { salesforce } = await stack.sandbox.state();
    return salesforce.Case.find(({ Id, Status }) => Id === caseId && Status === status);
  });

/** The signed event that the shipped hook file sends. */
export function sendHook(stack, { api = stack.api, whmcsClientId: clientId, serviceId }, event) {
  const about = event.startsWith('Service') ? { clientId, serviceId } : { clientId };
  const body = JSON.stringify({ event, ...about, timestamp: new Date().toISOString(), nonce: randomUUID() });
  const signature = createHmac('sha256', stack.env.WHMCS_WEBHOOK_SECRET).update(body).digest('hex');
  return api.post('/api/webhooks/whmcs', body, { 'x-whmcs-signature': signature });
}
