import { retryEdit } from '../integrations/metadata.js';
import { newCustomer, placeOrder } from '../support/customers.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack();

test("the Retry action's edit restarts a failed order, each time that it is used", async () => {
  const customer = await newCustomer(stack);
  await customer.fault({ provider: 'freebit', operation: '/mvno/esim/addAcnt/', fault: 'refuse', times: 2 });
  const { sfOrderId, run } = await placeOrder(stack, customer);
  await stack.sandbox.approve(sfOrderId);

  for (const attempt of [1, 2]) {
    const failed = await until(async () =>
      (await customer.holdings()).sfOrders.find(
        (order) => order.Activation_Status__c === 'Failed' && order.Attempt_Count__c === attempt,
      ),
    );
    await stack.sandbox.edit('Order', sfOrderId, retryEdit(failed));
  }

  await run.untilClosed();
  const { sfOrders, orders, lines } = await customer.holdings();
  expect(sfOrders).toMatchObject([{ Activation_Status__c: 'Activated', Attempt_Count__c: 3 }]);
  expect(orders.map(({ status }) => status)).toEqual(['Cancelled', 'Cancelled', 'Active']);
  expect(lines).toHaveLength(1);
});
