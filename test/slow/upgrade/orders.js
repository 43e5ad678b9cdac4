import { esimCart, newCustomer, placeOrder } from '../../support/customers.js';
import { NEW_ESIM } from '../../support/orders.js';
import { until } from '../../support/until.js';

const DAY_MS = 86_400_000;

/** An eSIM order that has been approved, and that `cause` holds up at `stage`. */
const heldUpAt = (stage, cause) => async (stack) => {
  const customer = await newCustomer(stack);
  const order = { customer, ...(await placeOrder(stack, customer, esimCart(customer))) };
  await cause(stack, order);
  await stack.sandbox.approve(order.sfOrderId);
  await order.run.untilStage(stage);
  return order;
};

const scheduleFor = (stack, { sfOrderId }, date) =>
  stack.sandbox.edit('Order', sfOrderId, {
    Activation_Type__c: 'Scheduled',
    Activation_Scheduled_At__c: date,
  });

async function expectActivatedOnce(stack, { customer, run }) {
  expect(await run.untilClosed()).toMatchObject({ status: 'COMPLETED', stage: 'done' });
  expect((await run.handle.describe()).closeTime.getTime()).toBeGreaterThan(stack.stoppedAt);
  const { sfOrders, orders, lines } = await customer.holdings();
  expect(sfOrders).toMatchObject([{ Activation_Status__c: 'Activated' }]);
  expect(orders.filter(({ status }) => status !== 'Cancelled')).toMatchObject([{ status: 'Active' }]);
  expect(lines).toMatchObject([{ state: 'active' }]);
}

export default {
  'an order that awaits approval is activated when approved': {
    async before(stack) {
      const customer = await newCustomer(stack);
      const order = await placeOrder(stack, customer);
      await order.run.untilStage('awaiting-approval');
      return { customer, ...order };
    },
    async after(stack, order) {
      await stack.sandbox.approve(order.sfOrderId);
      await expectActivatedOnce(stack, order);
    },
  },

  'an order that awaits a card is activated when it has one': {
    before: heldUpAt('awaiting-payment-method', (stack, { customer }) =>
      stack.sandbox.removeCard(customer.email),
    ),
    async after(stack, order) {
      await stack.sandbox.addCard(order.customer.email);
      await order.run.signal('retry');
      await expectActivatedOnce(stack, order);
    },
  },

  'an order that awaits its date is activated by the timer that the release set': {
    before: heldUpAt('scheduled', (stack, order) =>
      scheduleFor(stack, order, new Date(Date.now() + DAY_MS).toISOString()),
    ),
    async last(stack, order, soon) {
      await scheduleFor(stack, order, soon);
      await order.run.signal('retry');
      await until(async () => (await order.run.details()).includes(soon.slice(0, 19)));
    },
    after: expectActivatedOnce,
  },

  'an order that Freebit refused is activated on `retry`': {
    before: heldUpAt('needs-operator', (_, { customer }) =>
      customer.fault({ ...NEW_ESIM, fault: 'refuse', times: 1 }),
    ),
    async after(stack, order) {
      expect(await order.run.look()).toMatchObject({ errorCode: 'FREEBIT_REFUSED' });
      await order.run.signal('retry');
      await expectActivatedOnce(stack, order);
    },
  },

  'an order whose outcome is unknown takes its line on `resolve`': {
    before: heldUpAt('needs-operator', (_, { customer }) =>
      customer.fault({ ...NEW_ESIM, fault: 'drop-reply', times: 1 }),
    ),
    async after(stack, order) {
      expect(await order.run.look()).toMatchObject({ errorCode: 'OUTCOME_UNKNOWN' });
      const [{ account }] = (await order.customer.holdings()).lines;
      await order.run.signal('resolve', { happened: true, msisdn: account });
      await expectActivatedOnce(stack, order);
    },
  },
};
