// Cancel in Web UI, wherever an order may stand.
import { DAY } from '../../../dist/domain/time.js';
import { freebit, NEW_ESIM, READ_LINE, salesforce, SLOWLY, whmcs } from '../faults.js';
import {
  approved,
  awaitingCard,
  awaitingCarrier,
  confirmLine,
  edit,
  placed,
  scheduledFor,
  stuck,
  stuckBeforeLine,
} from '../orders.js';
import { reaches, untilCalled } from '../runs.js';

const cancelled = (start) => async (stack, keep) => {
  const { run } = await start(stack);
  await run.handle.cancel();
  await keep(run, 'CANCELLED');
};

/** A later run of an order, which is cancelled before it has read how far the first one got. */
async function cancelNextRun({ customer, run, approve }) {
  await run.handle.terminate();
  await customer.clearFaults();
  await customer.fault(salesforce('query Order', '403'));
  await approve();
  await reaches(run, 'needs-operator');
  await run.handle.cancel();
}

export const shared = {
  async 'order-cancelled-awaiting-approval'(stack, keep) {
    const { run } = await placed(stack);
    await keep(run, 'awaiting-approval');
    await run.handle.cancel();
    await keep(run, 'CANCELLED');
  },
  'order-cancelled-while-scheduled': cancelled((stack) => scheduledFor(stack, Date.now() + DAY)),
  'order-cancelled-awaiting-card': cancelled(awaitingCard),
  'order-cancelled-before-line': cancelled(stuckBeforeLine),
  'order-cancelled-before-billing': cancelled((stack) => stuck(stack, whmcs('GetPayMethods', '403'))),
  'order-cancelled-after-failure': cancelled((stack) => stuck(stack, freebit(NEW_ESIM, 'refuse'))),
  'order-cancelled-during-write': cancelled(async (stack) => {
    const order = await approved(stack, whmcs('AddOrder', 'slow', SLOWLY), freebit(NEW_ESIM, '403'));
    await untilCalled(order.customer, 'AddOrder');
    return order;
  }),

  async 'order-cancelled-during-undo'(stack, keep) {
    const { run } = await stuck(stack, freebit(NEW_ESIM, 'refuse'), whmcs('CancelOrder', 'refuse'));
    await run.handle.cancel();
    await reaches(run, 'needs-operator', 'WHMCS_REFUSED');
    await run.signal('retry');
    await keep(run, 'CANCELLED');
  },

  async 'order-cancelled-awaiting-carrier'(stack, keep) {
    const { customer, run } = await awaitingCarrier(stack);
    await run.handle.cancel();
    await customer.clearFaults();
    await keep(run, 'COMPLETED');
  },

  async 'order-cancelled-unsure-of-made-line'(stack, keep) {
    const order = await stuck(stack, freebit(NEW_ESIM, 'drop-reply'));
    await order.run.handle.cancel();
    await keep(order.run, 'needs-operator', 'OUTCOME_UNKNOWN');
    await confirmLine(order);
    await keep(order.run, 'COMPLETED');
  },

  async 'order-cancelled-unsure-of-unmade-line'(stack, keep) {
    const { run } = await stuck(stack, freebit(NEW_ESIM, '5xx-page'));
    await run.handle.cancel();
    await reaches(run, 'needs-operator', 'OUTCOME_UNKNOWN');
    await run.signal('resolve', { happened: false });
    await keep(run, 'CANCELLED');
  },

  async 'order-cancelled-refused-past-no-return'(stack, keep) {
    const order = await stuck(stack, freebit(NEW_ESIM, 'drop-reply'), freebit(READ_LINE, 'refuse'));
    await confirmLine(order);
    await reaches(order.run, 'needs-operator', 'FREEBIT_REFUSED');
    await order.run.handle.cancel();
    await reaches(order.run, 'needs-operator', 'FREEBIT_REFUSED');
    await order.run.signal('retry');
    await keep(order.run, 'COMPLETED');
  },

  async 'order-cancelled-but-activated-by-staff'(stack, keep) {
    const order = await placed(stack);
    await reaches(order.run, 'awaiting-approval');
    await edit(stack, order, { Activation_Status__c: 'Activated' });
    await order.run.handle.cancel();
    await keep(order.run, 'COMPLETED');
  },

  async 'order-cancelled-and-approved-again'(stack, keep) {
    const { customer, run, count } = await stuckBeforeLine(stack);
    const earlier = await count('update Order');
    await customer.fault(salesforce('update Order', 'slow', SLOWLY));
    await run.handle.cancel();
    await untilCalled(customer, 'update Order', earlier + 1);
    await run.signal('approve');
    await keep(run, 'COMPLETED');
  },

  async 'order-abandoned-with-leftovers'(stack, keep) {
    const order = await stuckBeforeLine(stack);
    await cancelNextRun(order);
    await keep(order.run, 'CANCELLED');
  },

  async 'order-abandoned-past-no-return'(stack, keep) {
    const order = await awaitingCarrier(stack);
    await cancelNextRun(order);
    await keep(order.run, 'COMPLETED');
  },

  async 'order-abandoned-unsure-of-line'(stack, keep) {
    const order = await stuck(stack, freebit(NEW_ESIM, '5xx-page'));
    await cancelNextRun(order);
    await reaches(order.run, 'needs-operator', 'OUTCOME_UNKNOWN');
    await order.run.signal('resolve', { happened: false });
    await keep(order.run, 'CANCELLED');
  },
};
