// The waits that outlast a release, and so are the likeliest to be resumed by newer code.
import { DAY } from '../../../dist/domain/time.js';
import { ok } from '../../support/http.js';
import { freebit, NEW_ESIM, salesforce, SLOWLY, UNTIL_CLEARED, whmcs } from '../faults.js';
import {
  approved,
  awaitingCard,
  awaitingCarrier,
  edit,
  placed,
  scheduledFor,
  stuck,
  stuckBeforeLine,
} from '../orders.js';
import { lengthen, reaches, untilCalled, untilEvents } from '../runs.js';

const withdraw = ({ customer, sfOrderId }) => customer.api.post(`/api/orders/${sfOrderId}/cancel`);

export const shared = {
  async 'order-hinted-while-pending'(stack, keep) {
    const { run, approve } = await placed(stack);
    await run.signal('approve');
    await reaches(run, 'awaiting-approval');
    await approve();
    await keep(run, 'COMPLETED');
  },

  async 'order-hinted-while-rejected'(stack, keep) {
    const order = await placed(stack);
    await reaches(order.run, 'awaiting-approval');
    await edit(stack, order, { Status: 'Rejected' });
    const reads = await order.count('query Order');
    await order.customer.fault(salesforce('query Order', 'slow', SLOWLY));
    await order.run.signal('approve');
    await untilCalled(order.customer, 'query Order', reads + 1);
    await order.run.signal('approve');
    await keep(order.run, 'COMPLETED');
  },

  async 'order-withdrawal-refused'(stack, keep) {
    const order = await placed(stack, { faults: [salesforce('update Order', 'refuse')] });
    await withdraw(order);
    await reaches(order.run, 'awaiting-approval');
    ok(await withdraw(order));
    await keep(order.run, 'COMPLETED');
  },

  async 'order-date-moved-and-reached'(stack, keep) {
    const order = await scheduledFor(stack, Date.now() + DAY);
    await edit(stack, order, { Activation_Scheduled_At__c: new Date(Date.now() + 15_000).toISOString() });
    await order.run.signal('approve');
    await untilEvents(order.run, 'timerFired');
    await keep(order.run, 'COMPLETED');
  },

  async 'order-still-without-card'(stack, keep) {
    const { customer, run } = await awaitingCard(stack);
    await run.signal('retry');
    await reaches(run, 'awaiting-payment-method');
    await stack.sandbox.addCard(customer.email);
    await run.signal('approve');
    await keep(run, 'COMPLETED');
  },

  async 'order-continued-awaiting-approval'(stack, keep) {
    const { run, approve } = await placed(stack);
    await lengthen(run);
    await run.signal('approve');
    await keep(run, 'awaiting-approval');
    await approve();
    await reaches(run, 'COMPLETED');
  },

  async 'order-continued-while-scheduled'(stack, keep) {
    const { run } = await scheduledFor(stack, Date.now() + DAY);
    await lengthen(run);
    await run.signal('approve');
    await keep(run, 'scheduled');
  },

  async 'order-continued-after-failure'(stack, keep) {
    const { customer, run } = await stuckBeforeLine(stack);
    await lengthen(run);
    await customer.fault(freebit(NEW_ESIM, 'refuse'));
    await run.signal('retry');
    await reaches(run, 'needs-operator', 'FREEBIT_REFUSED');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'order-continued-awaiting-card'(stack, keep) {
    const { customer, run } = await awaitingCard(stack);
    const { runId } = await run.handle.describe();
    await lengthen(run);
    await untilEvents(
      { handle: stack.temporal.workflow.getHandle(run.handle.workflowId, runId) },
      'ContinuedAsNew',
    );
    await stack.sandbox.addCard(customer.email);
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },
};

async function overdue(stack, keep) {
  const order = await awaitingCarrier(stack);
  const [{ account }] = (await order.customer.holdings()).lines;
  ok(await stack.sandbox.http.patch(`/sandbox/freebit/lines/${account}`, { state: 'obsolete' }));
  await order.customer.clearFaults();
  await stack.clock.sleep('3h');
  await (keep ?? reaches)(order.run, 'needs-operator', 'CARRIER_OVERDUE');
  return order;
}

export const clock = {
  async 'order-retry-window-ends'(stack, keep) {
    const { run } = await stuck(stack, whmcs('AddOrder', 'refuse'));
    await stack.clock.sleep('31d');
    await keep(run, 'FAILED', 'WHMCS_REFUSED');
  },

  async 'order-card-appears'(stack, keep) {
    const { customer, run } = await awaitingCard(stack);
    await stack.clock.sleep('70m');
    await stack.sandbox.addCard(customer.email);
    await stack.clock.sleep('10m');
    await keep(run, 'COMPLETED');
  },

  async 'order-card-check-refused'(stack, keep) {
    const { customer, run } = await awaitingCard(stack);
    await customer.fault(whmcs('GetPayMethods', 'refuse', { times: 2 }));
    await stack.clock.sleep('2m');
    await keep(run, 'needs-operator', 'WHMCS_REFUSED');
  },

  async 'order-carrier-overdue-and-dropped'(stack, keep) {
    const { run } = await overdue(stack, keep);
    await run.signal('resolve', { happened: false });
    await reaches(run, 'needs-operator', 'FREEBIT_REFUSED');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'order-carrier-overdue-but-done'(stack, keep) {
    const { run } = await overdue(stack);
    await run.signal('resolve', { happened: true });
    await keep(run, 'COMPLETED');
  },

  async 'order-misconfiguration-mended-unasked'(stack, keep) {
    const { run } = await stuck(stack, whmcs('AddOrder', '403', { times: 2 }));
    await stack.clock.sleep('5m');
    await keep(run, 'COMPLETED');
  },

  async 'order-outage-outlasts-a-day'(stack, keep) {
    const { customer, run } = await approved(stack, whmcs('GetPayMethods', '5xx-page', UNTIL_CLEARED));
    await stack.clock.sleep('32h');
    await reaches(run, 'needs-operator');
    await customer.clearFaults();
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },
};
