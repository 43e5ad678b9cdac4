import { randomUUID } from 'node:crypto';
import { requestId } from '../../dist/providers/request-id.js';
import { ok } from './http.js';

/** Starts one of the support desk's workflows as Web UI does, and waits for its result. */
export const atTheDesk = (stack, person, workflowType, input) =>
  requestId.run(person.requestId, () =>
    stack.temporal.workflow.execute(workflowType, {
      taskQueue: 'kaitsu',
      workflowId: randomUUID(),
      args: [input],
    }),
  );

export const editClient = async (stack, { whmcsClientId }, changes) =>
  ok(await stack.sandbox.http.patch(`/sandbox/whmcs/clients/${whmcsClientId}`, changes));

/** Staff close the client and give its email to a second one, which the Account then names. Returns that one's id. */
export async function mergeByHand(stack, person) {
  const { email, sfAccountId } = person;
  await editClient(stack, person, { status: 'Closed', email: `closed-${email}` });
  const { id } = ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: `heir-${email}` }));
  await editClient(stack, { whmcsClientId: id }, { email });
  await stack.sandbox.edit('Account', sfAccountId, { WHMCS_Client_ID__c: String(id) });
  return id;
}
