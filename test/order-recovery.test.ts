import { sendApproval, VPN_CART } from './support/customers.js';
import { ok } from './support/http.js';
import { APPROVALS_BY_HAND, NEW_ESIM, ordersOn } from './support/orders.js';
import { seedCustomer } from './support/seed.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

const stack = useStack(APPROVALS_BY_HAND);
const { order, approved, alerts } = ordersOn(stack);

const statuses = (records) => records.map(({ status }) => status);

describe('waiting', () => {
  test.concurrent(
    'without a pay method the customer is mailed once, and nothing is billed until there is one',
    async () => {
      const { customer, run, sfOrder, count } = await approved({
        before: ({ email }) => stack.sandbox.removeCard(email),
      });
      await run.untilStage('awaiting-payment-method');
      await run.signal('retry');
      await until(
        async () =>
          (await sfOrder()).Attempt_Count__c === 2 && (await sfOrder()).Activation_Status__c === 'Failed',
      );
      expect(await sfOrder()).toMatchObject({ Activation_Error_Code__c: 'PAYMENT_METHOD_MISSING' });
      expect(await count('AddOrder')).toBe(0);

      await run.untilStage('awaiting-payment-method');
      await stack.sandbox.addCard(customer.email);
      await run.signal('retry');
      expect(await run.untilClosed()).toMatchObject({ stage: 'done' });
      expect(
        (await customer.mail()).filter(({ subject }) => subject.includes('payment method')),
      ).toHaveLength(1);
    },
  );

  test.concurrent('a scheduled order waits for its time, as staff last set it', async () => {
    const tomorrow = new Date(Date.now() + 86_400_000).toISOString();
    const cart = () => ({
      ...VPN_CART,
      configurations: { activationType: 'Scheduled', scheduledAt: tomorrow },
    });
    const { customer, sfOrderId, run, sfOrder } = await approved({ cart });
    await run.untilStage('scheduled');
    expect([(await sfOrder()).Activation_Status__c, (await customer.holdings()).orders]).toEqual([
      'Not Started',
      [],
    ]);

    const soon = new Date(Math.ceil(Date.now() / 1000 + 2) * 1000).toISOString();
    await stack.sandbox.edit('Order', sfOrderId, { Activation_Scheduled_At__c: soon });
    await run.signal('approve');
    expect(await run.untilClosed()).toMatchObject({ stage: 'done' });
    expect(
      (await customer.calls())
        .filter(({ operation }) => operation === 'AddOrder')
        .map(({ at }) => new Date(at) >= new Date(soon)),
    ).toEqual([true]);
  });

  test.concurrent(
    'billing starts only when a slow line is live, and Cancel no longer undoes it',
    async () => {
      const faults = [{ provider: 'freebit', operation: '/mvno/getDetail/', fault: 'refuse', code: '210' }];
      const { customer, run } = await approved({ faults });
      await run.untilStage('awaiting-carrier');
      expect(statuses((await customer.holdings()).orders)).toEqual(['Pending']);
      await run.handle.cancel();
      await customer.clearFaults();
      expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });
      expect(statuses((await customer.holdings()).orders)).toEqual(['Active']);
    },
  );
});

describe('ending without a service', () => {
  test.concurrent('a rejected order ends its run, and can be approved again later', async () => {
    const { sfOrderId, run, approve, sfOrder } = await order();
    await stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' });
    await run.signal('approve');
    expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'undone' });
    await approve();
    await until(async () => (await sfOrder()).Activation_Status__c === 'Activated');
  });

  test.concurrent('a customer withdraws an order, but never over an approval', async () => {
    const first = await order();
    ok(await first.customer.api.post(`/api/orders/${first.sfOrderId}/cancel`));
    expect((await first.sfOrder()).Status).toBe('Cancelled');
    expect(await first.run.untilClosed()).toMatchObject({ stage: 'undone' });

    const faults = [
      { provider: 'salesforce', operation: 'update Order', fault: 'slow', delayMs: 2000, times: 1 },
    ];
    const { customer, sfOrderId, count, sfOrder } = await order({ faults });
    const withdrawal = customer.api.post(`/api/orders/${sfOrderId}/cancel`);
    await until(() => count('update Order'));
    await stack.sandbox.approve(sfOrderId);
    expect([(await withdrawal).body.code, (await sfOrder()).Status]).toEqual([
      'ORDER_NOT_WITHDRAWABLE',
      'Approved',
    ]);
  });

  test.concurrent(
    'Cancel before the point of no return undoes the order, and an old approval does not restart it',
    async () => {
      const issuedAt = new Date(Date.now() - 60_000).toISOString();
      const { customer, sfOrderId, run, sfOrder } = await approved({
        faults: [{ ...NEW_ESIM, fault: '403' }],
      });
      await run.untilStage('needs-operator');
      await run.handle.cancel();
      expect(await run.untilClosed()).toEqual({
        status: 'CANCELLED',
        stage: 'undone',
        errorCode: 'CANCELLED',
      });

      await customer.clearFaults();
      await sendApproval(stack, sfOrderId, { timestamp: issuedAt });
      expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'undone' });
      expect(await sfOrder()).toMatchObject({
        Activation_Status__c: 'Failed',
        Activation_Error_Code__c: 'CANCELLED',
      });
      expect(statuses((await customer.holdings()).orders)).toEqual(['Cancelled']);
    },
  );

  test.concurrent('an order that staff reject while it is stuck is undone, not activated', async () => {
    const { customer, sfOrderId, run } = await approved({
      faults: [{ ...NEW_ESIM, fault: '403', times: 1 }],
    });
    await run.untilStage('needs-operator');
    await stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' });
    await run.signal('retry');
    expect(await run.untilClosed()).toMatchObject({ stage: 'undone' });
    const { orders, lines, sfOrders } = await customer.holdings();
    expect([statuses(orders), lines, sfOrders[0].Activation_Status__c]).toEqual([
      ['Cancelled'],
      [],
      'Not Started',
    ]);
  });
});

describe('staff edits', () => {
  const reprice = async (customer) =>
    stack.sandbox.edit('OrderItem', (await customer.holdings()).sfItems[0].Id, { UnitPrice: 1234 });
  const billed = async (customer) =>
    (await customer.holdings()).services.find(({ status }) => status === 'Active').recurringamount;

  test.concurrent('an edit made while the pay method could not be read is what gets billed', async () => {
    const { customer, run } = await approved({
      faults: [{ provider: 'whmcs', operation: 'GetPayMethods', fault: '403', times: 1 }],
    });
    await run.untilStage('needs-operator');
    await reprice(customer);
    await run.signal('retry');
    await run.untilClosed();
    expect([await billed(customer), statuses((await customer.holdings()).orders)]).toEqual([
      1234,
      ['Active'],
    ]);
  });

  test.concurrent('an edit made after Terminate replaces the pending WHMCS order', async () => {
    const { customer, run, approve } = await approved({ faults: [{ ...NEW_ESIM, fault: '403', times: 1 }] });
    await run.untilStage('needs-operator');
    await run.handle.terminate();
    await reprice(customer);
    await approve();
    await run.untilClosed();
    expect([await billed(customer), statuses((await customer.holdings()).orders)]).toEqual([
      1234,
      ['Cancelled', 'Active'],
    ]);
  });
});

test.concurrent(
  'a repeat gets the Order whose reply was lost, though the checks would now refuse it',
  async () => {
    const customer = await seedCustomer(stack);
    const place = () => customer.api.post('/api/orders', VPN_CART, { 'idempotency-key': 'lost' });
    const first = ok(await place());
    await stack.db.$executeRaw`UPDATE requests SET reply = NULL WHERE "userId" = ${customer.userId}::uuid`;
    await stack.sandbox.removeCard(customer.email);
    expect(ok(await place())).toEqual(first);
  },
);

describe('needing an operator', () => {
  test.concurrent('a 403 undoes nothing, raises an alert, and goes on at retry', async () => {
    const faults = [{ provider: 'whmcs', operation: 'AddOrder', fault: '403', times: 1 }];
    const { sfOrderId, run, sfOrder } = await approved({ faults });
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'WHMCS_MISCONFIGURED' });
    expect((await sfOrder()).Activation_Status__c).toBe('Activating');
    expect((await until(async () => (await alerts(sfOrderId))[0])).text).toContain('WHMCS_MISCONFIGURED');
    await run.signal('retry');
    expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });
  });

  test.concurrent('a lost eSIM reply is never sent again until resolve settles it', async () => {
    const { customer, run, approve, count } = await approved({
      faults: [{ ...NEW_ESIM, fault: 'drop-reply', times: 1 }],
    });
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'OUTCOME_UNKNOWN' });
    await approve();
    await run.signal('retry');
    await run.signal('resolve', 'yes');
    await run.signal('resolve', { happened: true });
    const details = await until(async () => (await run.details()).includes('`msisdn` must') && run.details());
    expect(details).toContain('`happened` must be');
    await until(async () => (await run.labels()).includes('Check on the earlier send, and send nothing'));

    const [line] = (await customer.holdings()).lines;
    await run.signal('resolve', { happened: true, msisdn: line.account });
    expect(await run.untilClosed()).toMatchObject({ stage: 'done' });
    expect(await count(NEW_ESIM.operation)).toBe(1);
    expect(await run.details()).toBe('Done.');
    expect((await run.labels()).filter((label) => label === 'Activate the line at Freebit')).toHaveLength(1);
    expect((await customer.holdings()).services[0].notes).toContain(line.account);
  });

  test.concurrent('a resolve that Reset delivers again does not settle a later send', async () => {
    const faults = [{ ...NEW_ESIM, fault: '5xx-page', times: 1 }];
    const { customer, run, count } = await approved({ faults });
    await run.untilStage('needs-operator');
    await customer.fault({ ...NEW_ESIM, fault: 'drop-reply', times: 1 });
    await until(async () => (await run.handle.describe()).raw.pendingActivities.length === 0);
    await run.signal('resolve', { happened: false });
    await until(
      async () => (await count(NEW_ESIM.operation)) === 2 && (await run.look()).stage === 'needs-operator',
    );

    const { events } = await run.handle.fetchHistory();
    const signal = events.findIndex(
      (event) => event.workflowExecutionSignaledEventAttributes?.signalName === 'resolve',
    );
    const task = events.slice(signal).find((event) => event.workflowTaskCompletedEventAttributes);
    await stack.temporal.workflowService.resetWorkflowExecution({
      namespace: stack.env.TEMPORAL_NAMESPACE,
      workflowExecution: { workflowId: run.handle.workflowId },
      workflowTaskFinishEventId: task.eventId,
      requestId: customer.requestId,
    });
    const failures = async () =>
      (await run.handle.fetchHistory()).events.filter((event) => event.activityTaskFailedEventAttributes);
    await until(async () => (await failures()).length === 2 && (await run.look()).stage === 'needs-operator');
    expect((await customer.holdings()).lines).toHaveLength(1);
  });

  test.concurrent('a failed undo waits for retry, and only then is the Order Failed', async () => {
    const faults = [
      { ...NEW_ESIM, fault: 'refuse' },
      { provider: 'whmcs', operation: 'CancelOrder', fault: 'refuse', times: 1 },
    ];
    const { customer, run, sfOrder } = await approved({ faults });
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'WHMCS_REFUSED' });
    expect(await run.details()).toContain('Undo: cancel the WHMCS order');
    await run.signal('retry');
    await until(async () => (await run.look()).errorCode === 'FREEBIT_REFUSED');
    expect([(await sfOrder()).Activation_Status__c, statuses((await customer.holdings()).invoices)]).toEqual([
      'Failed',
      ['Cancelled'],
    ]);
  });

  test.concurrent('after a failure, only an approval issued later tries again', async () => {
    const timestamp = new Date().toISOString();
    const { sfOrderId, run, approve, sfOrder } = await approved({
      faults: [{ ...NEW_ESIM, fault: 'refuse', times: 1 }],
    });
    await run.untilStage('needs-operator');
    await sendApproval(stack, sfOrderId, { timestamp });
    // A query is answered only after the signals before it are handled.
    expect(await run.details()).toContain('FREEBIT_REFUSED');
    await approve();
    await run.untilClosed();
    expect(await sfOrder()).toMatchObject({ Activation_Status__c: 'Activated', Attempt_Count__c: 2 });
  });
});
