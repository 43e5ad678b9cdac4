import { esimCart, newEid } from '../support/customers.js';
import { ok } from '../support/http.js';
import { runClient } from '../support/runs.js';
import { startSkippingStack } from '../support/time-skipping.js';
import { until } from '../support/until.js';

const DAY = 86_400_000;
let stack;
beforeAll(async () => (stack = await startSkippingStack()), 180_000);
afterAll(() => stack?.stop());

/** An approved eSIM Order that staff made, and its run. */
async function approvedOrder(prepare, status = 'Failed') {
  const customer = { eid: newEid(), email: `${newEid()}@example.jp` };
  const { sandbox, temporal } = stack;
  const clientId = ok(await sandbox.http.post('/sandbox/whmcs/clients', { email: customer.email })).id;
  const AccountId = await sandbox.create('Account', {
    PersonEmail: customer.email,
    WHMCS_Client_ID__c: String(clientId),
  });
  const OrderId = await sandbox.create('Order', {
    AccountId,
    Order_Type__c: 'SIM',
    SIM_Type__c: 'eSIM',
    EID__c: customer.eid,
  });
  const plan = (await sandbox.state()).salesforce.Product2.find(
    (product) => product.StockKeepingUnit === esimCart(customer).skus[0],
  );
  await sandbox.create('OrderItem', { OrderId, Product2Id: plan.Id });
  await prepare?.(customer);
  await sandbox.approve(OrderId);
  const start = { workflowId: `order-${OrderId}`, taskQueue: 'kaitsu', args: [OrderId], signal: 'approve' };
  await temporal.workflow.signalWithStart('orderFulfilment', start);
  const handle = temporal.workflow.getHandle(start.workflowId);
  const sfOrder = async () => (await sandbox.holdings(customer)).sfOrders[0];
  await until(async () => (await sfOrder()).Activation_Status__c === status);
  return { customer, handle, sfOrder };
}

test('an activation that Freebit takes and then drops is undone on resolve, and can be retried', async () => {
  const { sandbox, temporal, clock } = stack;
  const { customer, handle, sfOrder } = await approvedOrder(async ({ email }) => {
    await sandbox.addCard(email);
    await sandbox.fault({ provider: 'freebit', operation: '/mvno/getDetail/', fault: 'refuse', code: '210' });
  }, 'Activating');
  const orders = async () => (await sandbox.holdings(customer)).orders.map(({ status }) => status);
  const { account } = await until(async () => (await sandbox.holdings(customer)).lines[0]);
  ok(await sandbox.http.patch(`/sandbox/freebit/lines/${account}`, { state: 'obsolete' }));
  await sandbox.clearFaults();
  await clock.sleep('3h');
  const run = runClient(temporal, handle.workflowId);
  await until(async () => (await run.details()).includes('CARRIER_OVERDUE'));

  await run.signal('resolve', { happened: false });
  await until(async () => (await sfOrder()).Activation_Error_Code__c === 'FREEBIT_REFUSED');
  expect(await orders()).toEqual(['Cancelled']);
  await run.signal('retry');
  await until(async () => (await sfOrder()).Activation_Status__c === 'Activated');
  expect(await orders()).toEqual(['Cancelled', 'Active']);
});

test('an order waits four weeks for a card with a small history, and goes on unaided', async () => {
  const { customer, handle, sfOrder } = await approvedOrder();
  const looks = async () =>
    (await stack.sandbox.calls()).filter(({ operation }) => operation === 'GetPayMethods').length;
  await stack.clock.sleep(3_600_000);
  expect(await looks()).toBeGreaterThanOrEqual(59);

  await stack.clock.sleep(28 * DAY);
  const { events } = await handle.fetchHistory();
  expect(events[0].workflowExecutionStartedEventAttributes.continuedExecutionRunId).toBeTruthy();
  expect(events.length).toBeLessThan(1100);
  expect(await looks()).toBeLessThan(400);

  await stack.sandbox.addCard(customer.email);
  await stack.clock.sleep(DAY);
  await until(async () => (await sfOrder()).Activation_Status__c === 'Activated');
  expect(
    (await stack.sandbox.mail(customer.email)).filter(({ subject }) => subject.includes('payment method')),
  ).toHaveLength(1);
}, 180_000);

test('an order that gets no card in 30 days fails with one mail', async () => {
  const { customer, handle, sfOrder } = await approvedOrder();
  await stack.clock.sleep(30 * DAY - 3_600_000);
  expect((await sfOrder()).Activation_Error_Code__c).toBe('PAYMENT_METHOD_MISSING');
  await stack.clock.sleep(2 * 3_600_000);
  await expect(handle.result()).rejects.toMatchObject({ cause: { type: 'PAYMENT_METHOD_OVERDUE' } });
  expect((await sfOrder()).Activation_Error_Code__c).toBe('PAYMENT_METHOD_OVERDUE');
  expect(
    (await stack.sandbox.mail(customer.email)).filter(({ text }) => text.includes('30 days')),
  ).toHaveLength(1);
}, 180_000);

test('a refused order waits 30 days for retry, and then its run fails', async () => {
  const { handle } = await approvedOrder(async ({ email }) => {
    await stack.sandbox.addCard(email);
    await stack.sandbox.fault({
      provider: 'freebit',
      operation: '/mvno/esim/addAcnt/',
      fault: 'refuse',
      times: 1,
    });
  });
  await stack.clock.sleep(29 * DAY);
  expect((await handle.describe()).status.name).toBe('RUNNING');
  await stack.clock.sleep(2 * DAY);
  await expect(handle.result()).rejects.toMatchObject({ cause: { type: 'FREEBIT_REFUSED' } });
});
