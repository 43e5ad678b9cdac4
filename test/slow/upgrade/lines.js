import { randomUUID } from 'node:crypto';
import {
  GET_STARTED,
  newCustomer,
  newEid,
  newPerson,
  PASSWORD,
  placeOrder,
  verifyEmail,
} from '../../support/customers.js';
import { ok, settled } from '../../support/http.js';
import { until } from '../../support/until.js';

/** A line that was ordered through the portal. */
async function activatedLine(stack) {
  const customer = await newCustomer(stack);
  const { sfOrderId, run } = await placeOrder(stack, customer);
  await stack.sandbox.approve(sfOrderId);
  await run.untilClosed();
  const { services } = await customer.holdings();
  return { customer, serviceId: services.find(({ notes }) => notes.includes('Line:')).id };
}

/** A line that WHMCS had before the portal, with its number in `domain`. */
async function migratedLine(stack) {
  const customer = newPerson(stack);
  const seed = async (path, values) => ok(await stack.sandbox.http.post(`/sandbox/${path}`, values));
  const client = await seed('whmcs/clients', { email: customer.email });
  const { account } = await seed('freebit/lines', { eid: customer.eid });
  const service = await seed('whmcs/services', {
    clientid: client.id,
    sku: 'SIM-DATA-VOICE-50GB',
    domain: account,
  });
  await stack.sandbox.addCard(customer.email);

  const { sessionToken } = await verifyEmail(customer);
  const body = { sessionToken, password: PASSWORD, acceptTerms: true };
  const { session } = ok(
    await settled(() => customer.api.post(`${GET_STARTED}/migrate-whmcs-account`, body)),
  );
  customer.api = customer.api.with({ authorization: `Bearer ${session.accessToken}` });
  return { customer, serviceId: service.id };
}

/** A change that is asked of the release, and falls due after the upgrade. */
const waitingChange = (newLine, { kind, body, line, service }) => ({
  before: newLine,
  async last(stack, left, soon) {
    const sim = `/api/subscriptions/${left.serviceId}/sim`;
    const { api } = left.customer;
    const key = { 'idempotency-key': randomUUID() };
    const { operationId } = ok(await api.post(`${sim}/${kind}`, { ...body, scheduledAt: soon }, key));
    left.read = async () => ok(await api.get(`${sim}/operations/${operationId}`));
    await until(async () => (await left.read()).status === 'scheduled');
  },
  async after(stack, { customer, serviceId, read }) {
    const operation = await until(() => read().then((now) => now.endedAt && now));
    expect(operation.status).toBe('completed');
    expect(Date.parse(operation.endedAt)).toBeGreaterThan(stack.stoppedAt);
    const { lines, services } = await customer.holdings();
    expect(lines).toMatchObject([line]);
    expect(services.find(({ id }) => id === serviceId)).toMatchObject(service);
    expect(await stack.run(`line-${serviceId}`).untilClosed()).toMatchObject({ status: 'COMPLETED' });
  },
});

const PLAN_CHANGE = {
  kind: 'change-plan',
  body: { newPlanCode: 'PASI_25G' },
  line: { planCode: 'PASI_25G' },
  service: { status: 'Active', recurringamount: 3200 },
};
const CANCELLATION = { kind: 'cancel', line: { state: 'obsolete' }, service: { status: 'Cancelled' } };

const simOf = ({ serviceId }) => `/api/subscriptions/${serviceId}/sim`;
const staff = (stack, method, path, body) => stack.sandbox.http[method](`/sandbox/${path}`, body).then(ok);

/** Only the ledger can tell whose line this is. */
const lineWithoutNotes = {
  async before(stack) {
    const left = await activatedLine(stack);
    await staff(stack, 'patch', `whmcs/services/${left.serviceId}`, { notes: 'Prefers mail' });
    return left;
  },
  async after(_, left) {
    const { api, eid } = left.customer;
    expect(ok(await api.get(simOf(left)))).toMatchObject({ state: 'active', eid });
  },
};

const numberWithNewOwner = {
  async before(stack) {
    const left = await activatedLine(stack);
    const [{ account }] = (await left.customer.holdings()).lines;
    await staff(stack, 'post', 'freebit/lines', { account, eid: newEid() });
    return left;
  },
  async after(_, left) {
    const { status } = await left.customer.api.post(`${simOf(left)}/reissue-esim`, { newEid: newEid() });
    expect(status).toBe(409);
  },
};

/** Its run began before the registry, so it has adopted nothing. */
const heldUpChange = {
  async before(stack) {
    const left = await migratedLine(stack);
    await left.customer.fault({ provider: 'freebit', operation: '/master/addSpec/', fault: '403', times: 1 });
    const { operationId } = ok(await left.customer.api.post(`${simOf(left)}/top-up`, { quotaMb: 1024 }));
    const workflowId = `line-${left.serviceId}-top-up-${operationId}`;
    await stack.run(workflowId).untilStage('needs-operator');
    return { ...left, workflowId };
  },
  async after(stack, { customer, workflowId }) {
    const run = stack.run(workflowId);
    // It also tries again by itself, and may have ended.
    await run.signal('retry').catch(() => undefined);
    expect(await run.untilClosed()).toMatchObject({ status: 'COMPLETED' });
    expect((await customer.holdings()).lines[0].quotaAdditions).toMatchObject([{ quota: '1024' }]);
  },
};

export default {
  'an activated line is registered, whatever its notes say': lineWithoutNotes,
  "an activated line gives no hold on its number's next line": numberWithNewOwner,
  "a migrated line's top-up that waits for an operator is made": heldUpChange,
  "an activated line's waiting plan change is made": waitingChange(activatedLine, PLAN_CHANGE),
  "an activated line's waiting cancellation is made": waitingChange(activatedLine, CANCELLATION),
  "a migrated line's waiting plan change is made": waitingChange(migratedLine, PLAN_CHANGE),
  "a migrated line's waiting cancellation is made": waitingChange(migratedLine, CANCELLATION),
};
