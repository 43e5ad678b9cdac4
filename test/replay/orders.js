// The orders that scenarios start from.
import { VPN_CART } from '../support/customers.js';
import { ordersOn } from '../support/orders.js';
import { freebit, LINE_NOT_SHOWN, NEW_ESIM } from './faults.js';
import { reaches } from './runs.js';

export const placed = (stack, options) => ordersOn(stack).order(options);

/** An approved eSIM order that meets `faults`. */
export const approved = (stack, ...faults) => ordersOn(stack).approved({ faults });

async function restingAt(approving, stage, errorCode) {
  const order = await approving;
  await reaches(order.run, stage, errorCode);
  return order;
}

export const stuck = (stack, ...faults) => restingAt(approved(stack, ...faults), 'needs-operator');

/** Billed, and kept from its line until `retry`. */
export const stuckBeforeLine = (stack) => stuck(stack, freebit(NEW_ESIM, '403'));

export const awaitingCarrier = (stack) => restingAt(approved(stack, LINE_NOT_SHOWN), 'awaiting-carrier');

export const awaitingCard = (stack) =>
  restingAt(
    ordersOn(stack).approved({ before: ({ email }) => stack.sandbox.removeCard(email) }),
    'awaiting-payment-method',
  );

export function scheduledFor(stack, instant) {
  const configurations = { activationType: 'Scheduled', scheduledAt: new Date(instant).toISOString() };
  return restingAt(ordersOn(stack).approved({ cart: () => ({ ...VPN_CART, configurations }) }), 'scheduled');
}

export const edit = (stack, { sfOrderId }, fields) => stack.sandbox.edit('Order', sfOrderId, fields);

export const reprice = async (stack, { customer }) =>
  stack.sandbox.edit('OrderItem', (await customer.holdings()).sfItems[0].Id, { UnitPrice: 1234 });

/** An operator's answer that Freebit did make the line. */
export async function confirmLine({ customer, run }) {
  const [line] = (await customer.holdings()).lines;
  await run.signal('resolve', { happened: true, msisdn: line.account });
}
