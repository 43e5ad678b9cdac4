import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import { prepareTemporal } from '../../dist/cli/commands/migrate.js';
import { EVENTS_FLOW } from '../../dist/store/cache/scripts.js';
import { newCustomer, placeOrder, VPN_CART } from '../support/customers.js';
import { CHANGES, eventsOf, staffOrder } from '../support/events.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SANDBOX_FLOW: 'event', SF_PUBSUB_SILENCE_MS: '2000' });
const events = eventsOf(stack);
const PLATFORM_EVENT = 'OrderProvisionRequested__e';

let customer;
beforeAll(async () => {
  // Otherwise a scheduled sweep could do the subscriber's work for it.
  await stack.temporal.schedule.getHandle('sweep').pause();
  customer = await newCustomer(stack);
});

const sources = async (run) => [...new Set((await events.signals(run)).map(({ source }) => source))].sort();
const eventsHealth = async () => (await stack.api.get('/health')).body.checks.events;
async function isCacheVouchedFor() {
  const redis = new Redis(stack.env.REDIS_URL);
  return (await redis.exists(EVENTS_FLOW).finally(() => redis.disconnect())) === 1;
}
const lease = () => stack.db.eventLease.findFirst();

/** An order whose own creation has been heard, so that the next event is its approval. */
async function pendingOrder(fields) {
  const order = await staffOrder(stack, customer, fields);
  await events.untilCaughtUp();
  return order;
}

/** Approves an order so that its change event is the only news of it. */
async function approveByChangeAlone({ sfOrderId }) {
  await events.cause('spoil-next', { object: PLATFORM_EVENT, as: 'lost' });
  await stack.sandbox.approve(sfOrderId);
}

describe('approvals', () => {
  test('the platform event alone activates an order, and our write-back starts nothing', async () => {
    const order = await pendingOrder();
    await expect(order.run.look()).rejects.toThrow(/not found/);
    await events.cause('spoil-next', { object: 'Order', as: 'lost' });
    await stack.sandbox.approve(order.sfOrderId);
    await order.untilBilledOnce();
    await events.untilCaughtUp();
    expect(await events.signals(order.run)).toMatchObject([{ source: 'platform-event' }]);
    expect(await stack.db.auditEvent.count({ where: { action: 'approval', subject: order.sfOrderId } })).toBe(
      1,
    );
    await until(async () => (await eventsHealth()) === 'ok');
  });

  test('a rejection ends the waiting run', async () => {
    const { sfOrderId, run } = await placeOrder(stack, customer, VPN_CART);
    await stack.sandbox.edit('Order', sfOrderId, { Description: 'Not a change of status' });
    await stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' });
    expect(await run.untilClosed()).toMatchObject({ status: 'COMPLETED', stage: 'undone' });
    expect(await events.signals(run)).toMatchObject([{ source: 'change-event', status: 'Rejected' }]);
  });

  test('a status that we write ourselves sends no signal', async () => {
    const { sfOrderId, run } = await placeOrder(stack, customer, VPN_CART);
    expect((await customer.api.post(`/api/orders/${sfOrderId}/cancel`, {})).status).toBeLessThan(300);
    await run.untilClosed();
    await events.untilCaughtUp();
    expect((await customer.holdings()).sfOrders.at(-1).Status).toBe('Cancelled');
    expect(await events.signals(run)).toEqual([]);
  });

  test('more events than one request covers all arrive', async () => {
    const order = await pendingOrder();
    for (let edit = 0; edit < 120; edit++)
      await stack.sandbox.edit('Order', order.sfOrderId, { Description: `Edit ${edit}` });
    await approveByChangeAlone(order);
    await order.untilBilledOnce();
  });
});

describe('faults of the stream', () => {
  test.each(['drop', 'silence', 'expire-tokens'])('%s: it resumes where it was', async (mishap) => {
    const order = await pendingOrder();
    const before = (await events.streams()).map(({ id }) => id);
    await events.cause(mishap);
    await approveByChangeAlone(order);
    await order.untilBilledOnce();
    await events.untilCaughtUp();
    expect(await sources(order.run)).toEqual(['change-event']);
    const stream = await until(async () => (await events.streams()).find(({ topic }) => topic === CHANGES));
    expect(before).not.toContain(stream.id);
    // The approval, `Activating` and `Activated`, and nothing from before.
    expect(stream.delivered).toBeLessThanOrEqual(3);
  });

  test('a new schema is fetched, and its fields are found in their new places', async () => {
    const order = await pendingOrder();
    await events.cause('change-schema');
    await approveByChangeAlone(order);
    await order.untilBilledOnce();
    expect(await events.signals(order.run)).toMatchObject([{ source: 'change-event', status: 'Approved' }]);
  });

  test.each([
    ['Order', 'gap'],
    ['Order', 'overflow'],
    ['Order', 'wildcard'],
    ['Order', 'undecodable'],
    [PLATFORM_EVENT, 'undecodable'],
  ])('an approval whose %s event is %s is found by asking Salesforce', async (object, as) => {
    const order = await pendingOrder();
    await events.cause('spoil-next', { object, as });
    await events.cause('spoil-next', { object: object === 'Order' ? PLATFORM_EVENT : 'Order', as: 'lost' });
    await stack.sandbox.approve(order.sfOrderId);
    await order.untilBilledOnce();
    await events.untilCaughtUp();
    expect(await sources(order.run)).toEqual(['sweep']);
  });
});

describe('faults of the subscriber', () => {
  test('no replay id is saved while Temporal refuses the signal', async () => {
    const order = await pendingOrder();
    const namespace = stack.env.TEMPORAL_NAMESPACE;
    // Temporal starts no run that carries a search attribute which it does not know.
    await stack.temporal.connection.operatorService.removeSearchAttributes({
      namespace,
      searchAttributes: ['SfOrderId'],
    });
    const probe = {
      taskQueue: 'unserved',
      searchAttributes: { SfOrderId: ['probe'] },
      workflowExecutionTimeout: '1s',
    };
    await until(() =>
      stack.temporal.workflow.start('probe', { ...probe, workflowId: randomUUID() }).then(
        () => false,
        (error) => /SfOrderId/.test(error.cause?.message),
      ),
    );
    const before = await events.checkpoints();
    await stack.sandbox.approve(order.sfOrderId);
    await until(async () => (await eventsHealth()) === 'down');
    expect(await events.checkpoints()).toEqual(before);

    await prepareTemporal(stack.env);
    await order.untilBilledOnce();
    await events.untilCaughtUp();
  });

  test('an approval made while it was down, whose events have expired, is still fulfilled', async () => {
    const order = await pendingOrder();
    await until(isCacheVouchedFor);
    await stack.worker.stop();
    expect([await lease(), await eventsHealth(), await isCacheVouchedFor()]).toEqual([null, 'down', false]);
    await stack.sandbox.approve(order.sfOrderId);
    await events.cause('expire-events');
    await stack.startWorker();
    await order.untilBilledOnce();
    expect(await sources(order.run)).toEqual(['sweep']);
    await events.untilCaughtUp();
  });

  test('of two workers one subscribes, and the other takes over when it is killed', async () => {
    const first = stack.worker;
    await stack.startWorker();
    const order = await pendingOrder();
    const { holder, expiresAt } = await lease();
    await until(async () => (await lease()).expiresAt - expiresAt > 3000);
    expect((await lease()).holder).toBe(holder);
    await until(async () => (await events.streams()).length === 2);

    await first.stop('SIGKILL');
    await stack.sandbox.approve(order.sfOrderId);
    const approvedBy = Date.now();
    await order.untilBilledOnce();
    expect((await lease()).holder).not.toBe(holder);
    for (const { source, issuedAt } of await events.signals(order.run)) {
      expect(source).not.toBe('sweep');
      expect(Date.parse(issuedAt)).toBeLessThanOrEqual(approvedBy);
    }
    await until(async () => (await eventsHealth()) === 'ok');
  });
});
