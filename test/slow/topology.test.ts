// A journey on what `npm run topology` starts: Temporal's production server on Postgres, two APIs and two workers.
import { newCustomer, placeOrder } from '../support/customers.js';
import { ok } from '../support/http.js';
import { asSubscriber } from '../support/lines.js';
import { startServices } from '../support/services.js';
import { startStack } from '../support/stack.js';
import { until } from '../support/until.js';

let services, stack;

// The first start on a machine builds the server.
beforeAll(async () => {
  services = await startServices({ topology: 'production' });
  stack = await startStack({ SANDBOX_PROFILE: 'strict', SIM_CHANGE_GAP_MS: '1' }, services.shared);
}, 1_500_000);

afterAll(async () => {
  await stack?.stop();
  await services?.stop();
});

test('a customer signs up, orders and tops up, through a lost reply and the loss of a worker', async () => {
  expect(await stack.temporal.workflowService.getClusterInfo({})).toMatchObject({
    historyShardCount: 64,
    persistenceStore: expect.stringContaining('postgres'),
  });
  expect(stack.api.urls).toHaveLength(2);

  const customer = await newCustomer(stack);
  const { sfOrderId, run } = await placeOrder(stack, customer);
  await run.untilStage('awaiting-approval');
  await stack.worker.stop('SIGKILL');
  await stack.sandbox.fault({ provider: 'whmcs', operation: 'AddOrder', fault: 'drop-reply', times: 1 });
  await stack.sandbox.approve(sfOrderId);
  expect(await run.untilClosed()).toMatchObject({ status: 'COMPLETED' });
  expect(ok(await customer.api.get(`/api/orders/${sfOrderId}`)).activationStatus).toBe('Activated');

  const { orders, services, lines } = await customer.holdings();
  expect([orders.length, lines.length]).toEqual([1, 1]);
  const msisdn = lines[0].account;
  const serviceId = services.find(({ notes }) => notes.includes(msisdn)).id;
  const topUp = await asSubscriber(stack, customer, { msisdn, serviceId }).ask('top-up', { quotaMb: 1024 });
  expect(await topUp.ended()).toMatchObject({ status: 'completed' });

  const held = await customer.holdings();
  expect(held.lines[0].quotaAdditions).toHaveLength(1);
  expect(held.invoices.map(({ status }) => status)).toEqual(['Paid', 'Paid']);
  // As an operator would look for it.
  const query = `WorkflowType = "orderFulfilment" AND Stage = "${(await run.look()).stage}"`;
  await until(async () => (await stack.temporal.workflow.count(query)).count === 1);
}, 240_000);
