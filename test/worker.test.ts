import { Redis } from 'ioredis';
import { housekeepingActivities } from '../dist/activities/operations/housekeeping.js';
import { DAY, MINUTE } from '../dist/domain/time.js';
import { newCustomer, VPN_CART } from './support/customers.js';
import { ok } from './support/http.js';
import { seedSubscriber } from './support/lines.js';
import { APPROVALS_BY_HAND, NEW_ESIM, ordersOn } from './support/orders.js';
import { seedCustomer } from './support/seed.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

const stack = useStack(APPROVALS_BY_HAND);
const { order, approved, alerts } = ordersOn(stack);

describe('schedules', () => {
  async function trigger(scheduleId) {
    const schedule = stack.temporal.schedule.getHandle(scheduleId);
    await schedule.trigger();
    return stack.run(
      await until(async () => (await schedule.describe()).info.recentActions[0]?.action.workflow.workflowId),
    );
  }

  test('the sweep fulfils an Order that staff made and whose approval was lost, and reports the failure rate', async () => {
    // Enough for the alert, however many fulfilments other tests have added to the hour's.
    const others = (await stack.sandbox.state()).salesforce.Order.length;
    for (let failures = 0; failures < 1 + others / 9; failures++) {
      await (await approved({ faults: [{ ...NEW_ESIM, fault: 'refuse' }] })).run.untilStage('needs-operator');
    }
    const customer = await seedCustomer(stack);
    const product = (await stack.sandbox.state()).salesforce.Product2.find(
      (each) => each.StockKeepingUnit === VPN_CART.skus[0],
    );
    const OrderId = await stack.sandbox.create('Order', { AccountId: customer.sfAccountId });
    await stack.sandbox.create('OrderItem', { OrderId, Product2Id: product.Id, UnitPrice: 777 });
    await stack.sandbox.approve(OrderId);

    expect(await (await trigger('sweep')).untilClosed()).toMatchObject({ stage: 'done' });
    await stack.run(`order-${OrderId}`).untilClosed();
    expect((await customer.holdings()).services).toMatchObject([{ status: 'Active', recurringamount: 777 }]);
    expect(await alerts('failure-rate')).toHaveLength(1);
  });

  test('the line sweep makes a change whose line was terminated while it waited', async () => {
    const person = await seedSubscriber(stack);
    const change = await person.ask('change-plan', { newPlanCode: 'PASI_5G' });
    const line = stack.run(`line-${person.serviceId}`);
    await line.untilStage('scheduled');
    await line.handle.terminate();
    const { operation } = await stack.store.lineOperations.find(change.operationId);
    const dueAt = Date.now() - 5 * MINUTE;
    const data = { dueAt: new Date(dueAt), operation: { ...operation, dueAt } };
    await stack.db.lineOperation.update({ where: { id: change.operationId }, data });
    expect(await change.read()).toMatchObject({ status: 'scheduled' });

    await trigger('line-sweep');
    expect(await change.ended()).toMatchObject({ status: 'completed' });
    expect((await person.holdings()).lines).toMatchObject([{ planCode: 'PASI_5G' }]);
  });

  test('the audit flags a write that landed after its undo, an unbilled line, and nothing else', async () => {
    const faults = [
      { provider: 'whmcs', operation: 'AddOrder', fault: 'apply-late', delayMs: 9000, times: 1 },
    ];
    const { customer, sfOrderId, run, count } = await approved({ faults });
    await until(() => count('AddOrder'));
    await run.handle.cancel();
    await run.untilClosed();
    const late = await until(async () => (await customer.holdings()).services[0]);

    const unheard = await seedSubscriber(stack, { service: { status: 'Terminated' } });
    await seedSubscriber(stack, { line: { state: 'obsolete' }, service: { status: 'Terminated' } });

    expect(await (await trigger('reconciliation')).untilClosed()).toMatchObject({ stage: 'done' });
    const findings = stack.run('open-findings');
    expect(await findings.untilStage('needs-operator')).toMatchObject({ errorCode: 'DRIFT_FOUND' });
    const details = (await findings.details()).replaceAll('\\', '');
    expect(details).toContain('2 found.');
    expect(details).toContain(`Order ${sfOrderId}, WHMCS order ${late.orderid}`);
    expect(details).toContain(`Its WHMCS service ${unheard.serviceId} is Terminated`);

    for (const { id } of (await customer.holdings()).services) {
      ok(await stack.sandbox.http.patch(`/sandbox/whmcs/services/${id}`, { status: 'Cancelled' }));
    }
    await unheard.editService({ status: 'Active' });
    await findings.signal('retry');
    expect(await findings.untilClosed()).toMatchObject({ stage: 'done' });
  });
});

test('an approval that arrives among hundreds of other signals survives the continue-as-new', async () => {
  const { run, approve, sfOrder } = await order();
  const { runId } = await run.handle.describe();
  const flood = () =>
    Promise.all(
      Array.from({ length: 20 }, async () => {
        for (let sent = 0; sent < 50; sent++) await run.signal('approve');
      }),
    );
  // A slow worker may meet the approval before its history is long, so the first flood comes alone.
  await flood();
  await until(async () => (await run.handle.describe()).runId !== runId);
  const { events } = await stack.temporal.workflow.getHandle(run.handle.workflowId, runId).fetchHistory();
  const countOf = (kind) => events.filter((event) => event[`${kind}EventAttributes`]).length;
  // At most one audit record is written in a workflow task, and the other markers are few.
  expect(countOf('markerRecorded')).toBeLessThan(countOf('workflowTaskCompleted') + 10);
  await flood();
  await approve();
  await until(async () => (await sfOrder()).Activation_Status__c === 'Activated');
});

test('a worker that gets SIGTERM finishes the write it is making', async () => {
  const { customer, run, count } = await approved({
    faults: [{ ...NEW_ESIM, fault: 'slow', delayMs: 1000 }],
  });
  await until(() => count(NEW_ESIM.operation));
  await stack.worker.stop('SIGTERM');
  await stack.startWorker();
  expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });
  expect((await customer.holdings()).lines).toHaveLength(1);
});

test("a signup's WHMCS calls pass a backlog of orders, and its mail does not wait for WHMCS", async () => {
  const backlog = await Promise.all(Array.from({ length: 15 }, () => order({ cart: () => VPN_CART })));
  await stack.worker.stop();
  await stack.startWorker({ WHMCS_RATE_LIMIT: '1' });
  await Promise.all(backlog.map(({ approve }) => approve()));
  await until(async () =>
    (await Promise.all(backlog.map(({ count }) => count('update Order')))).every(Boolean),
  );

  await newCustomer(stack);
  // First come, first served, nearly every order would have reached AddOrder before the signup's AddClient.
  const added = await Promise.all(backlog.map(({ count }) => count('AddOrder')));
  await stack.worker.stop();
  await stack.startWorker({ WHMCS_RATE_LIMIT: '1000' });
  await Promise.all(backlog.map(({ run }) => run.untilClosed()));
  expect(added.filter(Boolean).length).toBeLessThan(backlog.length / 2);
});

describe('after all of that', () => {
  test("old rows go, but for the ledger's that a record could call up again and those still open", async () => {
    const { db, store } = stack;
    const keys = async () => (await db.write.findMany()).map(({ key }) => key);
    const prune = housekeepingActivities({ store }).pruneExpiredRows;
    await store.ledger.claim({ key: 'address.1.unanswered' });
    const written = await keys();
    await prune();
    expect(await keys()).toEqual(expect.arrayContaining(written));
    expect(await db.finding.count({ where: { caseEnded: true } })).toBeGreaterThan(0);

    const open = await store.findings.record({ kind: 'line-unbilled', records: {}, detail: 'Open' });
    const longAgo = new Date(Date.now() - 401 * DAY);
    await db.write.updateMany({ data: { sentAt: longAgo } });
    await db.finding.updateMany({ where: { closedAt: { not: null } }, data: { closedAt: longAgo } });
    await prune();
    const left = await keys();
    const gone = written.filter((key) => !left.includes(key)).map((key) => key.split('.')[0]);
    expect(new Set(gone)).toEqual(new Set(['alert', 'alert-cause', 'status']));
    expect(await db.finding.findMany()).toMatchObject([{ id: open.id }]);
  });

  test("every key in Redis will expire, but for the cache's clock", async () => {
    const redis = new Redis(stack.env.REDIS_URL);
    const keys = await redis.keys('*');
    const lifetimes = await Promise.all(keys.map((key) => redis.pttl(key))).finally(() => redis.disconnect());
    expect(keys.length).toBeGreaterThan(20);
    expect(keys.filter((_, index) => lifetimes[index] === -1)).toEqual(['cache:clock']);
  });
});
