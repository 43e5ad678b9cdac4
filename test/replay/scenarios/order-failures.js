// Orders whose steps fail, and what operators and staff then do.
import { sendApproval } from '../../support/customers.js';
import { freebit, mail, NEW_ESIM, READ_LINE, salesforce, SLOWLY, whmcs } from '../faults.js';
import {
  approved,
  awaitingCarrier,
  confirmLine,
  edit,
  placed,
  reprice,
  stuck,
  stuckBeforeLine,
} from '../orders.js';
import { reaches, reset, startFor, untilCalled } from '../runs.js';

const retried =
  (...faults) =>
  async (stack, keep) => {
    const { run } = await approved(stack, ...faults);
    await keep(run, 'needs-operator');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  };

const editedWhileStuck = (fault, change) => async (stack, keep) => {
  const order = await stuck(stack, fault);
  await change(stack, order);
  await order.run.signal('retry');
  await keep(order.run, 'COMPLETED');
};

const afterTerminate = (start, fields, state) => async (stack, keep) => {
  const order = await start(stack);
  await order.run.handle.terminate();
  await order.customer.clearFaults();
  await edit(stack, order, fields);
  await sendApproval(stack, order.sfOrderId, {}, order.customer.api);
  await keep(order.run, state);
};

const resetWhenDone =
  (activity, arrange, state = 'COMPLETED') =>
  async (stack, keep) => {
    const order = await approved(stack);
    await reaches(order.run, 'COMPLETED');
    await arrange?.(stack, order);
    await reset(stack, order.run, activity);
    await keep(order.run, state);
  };

const reject = (stack, order) => edit(stack, order, { Status: 'Rejected' });

export const shared = {
  'order-refused-and-retried': retried(whmcs('AddOrder', 'refuse')),
  'order-misconfigured-reading': retried(salesforce('query Order', '403')),
  'order-misconfigured-pay-method': retried(whmcs('GetPayMethods', '403')),
  'order-misconfigured-billing': retried(whmcs('AddOrder', '403')),
  'order-accept-refused': retried(whmcs('AcceptOrder', 'refuse')),

  async 'order-stuck-twice'(stack, keep) {
    const { run } = await stuck(stack, freebit(NEW_ESIM, '403', { times: 2 }));
    await run.signal('retry');
    await reaches(run, 'needs-operator');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'order-refused-past-no-return'(stack, keep) {
    const order = await stuck(stack, freebit(NEW_ESIM, 'drop-reply'), freebit(READ_LINE, 'refuse'));
    await confirmLine(order);
    await keep(order.run, 'needs-operator', 'FREEBIT_REFUSED');
    await order.run.signal('retry');
    await keep(order.run, 'COMPLETED');
  },

  async 'order-resolved-as-made'(stack, keep) {
    const order = await stuck(stack, freebit(NEW_ESIM, 'drop-reply'));
    const { run } = order;
    await run.signal('resolve', 'yes');
    await run.signal('resolve', { happened: true });
    await run.signal('retry');
    await reaches(run, 'needs-operator');
    await confirmLine(order);
    await keep(run, 'COMPLETED');
  },

  async 'order-resolved-twice'(stack, keep) {
    const { run } = await stuck(stack, freebit(NEW_ESIM, '5xx-page', { times: 2 }));
    await run.signal('resolve', { happened: false });
    await reaches(run, 'needs-operator');
    await run.signal('resolve', { happened: false });
    await keep(run, 'COMPLETED');
  },

  async 'order-undo-refused'(stack, keep) {
    const { run, approve } = await approved(
      stack,
      freebit(NEW_ESIM, 'refuse'),
      whmcs('CancelOrder', 'refuse'),
    );
    await keep(run, 'needs-operator', 'WHMCS_REFUSED');
    await run.signal('retry');
    await reaches(run, 'needs-operator', 'FREEBIT_REFUSED');
    await approve();
    await keep(run, 'COMPLETED');
  },

  async 'order-mail-refused'(stack, keep) {
    await keep((await approved(stack, mail('refuse'))).run, 'COMPLETED');
  },

  async 'order-background-step-misconfigured'(stack, keep) {
    const { run } = await approved(stack, mail('403'));
    await keep(run, 'done');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'order-invalid-and-mended'(stack, keep) {
    const order = await placed(stack);
    await edit(stack, order, { EID__c: null });
    await order.approve();
    await reaches(order.run, 'needs-operator');
    await edit(stack, order, { EID__c: order.customer.eid });
    await order.run.signal('approve', { issuedAt: 'yesterday' });
    await order.run.signal('retry');
    await keep(order.run, 'COMPLETED');
  },

  async 'order-not-found'(stack, keep) {
    const run = await startFor(stack, {}, 'orderFulfilment', ['801000000000zzzAAA']);
    await run.signal('approve');
    await keep(run, 'FAILED', 'ORDER_NOT_FOUND');
  },

  'order-repriced-before-billing': editedWhileStuck(whmcs('GetPayMethods', '403'), reprice),
  'order-repriced-before-line': editedWhileStuck(freebit(NEW_ESIM, '403'), reprice),
  'order-rejected-before-line': editedWhileStuck(freebit(NEW_ESIM, '403'), reject),

  async 'order-rejected-during-billing'(stack, keep) {
    const order = await approved(stack, whmcs('AddOrder', 'slow', SLOWLY));
    await untilCalled(order.customer, 'AddOrder');
    await reject(stack, order);
    await order.run.signal('approve', { status: 'Rejected' });
    await keep(order.run, 'COMPLETED');
  },

  async 'order-approval-older-than-failure'(stack, keep) {
    const timestamp = new Date(Date.now() - 60_000).toISOString();
    const { sfOrderId, run } = await stuck(stack, whmcs('AddOrder', 'refuse'));
    await run.handle.terminate();
    await sendApproval(stack, sfOrderId, { timestamp });
    await keep(run, 'COMPLETED');
  },

  'order-terminated-and-rejected': afterTerminate(stuckBeforeLine, { Status: 'Rejected' }, 'COMPLETED'),
  'order-terminated-and-invalid': afterTerminate(stuckBeforeLine, { EID__c: null }, 'needs-operator'),
  'order-terminated-past-no-return': afterTerminate(awaitingCarrier, {}, 'COMPLETED'),
  'order-invalid-past-no-return': afterTerminate(awaitingCarrier, { EID__c: null }, 'needs-operator'),

  'order-reset-when-activated': resetWhenDone('readOrder'),
  'order-reset-without-card': resetWhenDone('hasPayMethod', (stack, { customer }) =>
    stack.sandbox.removeCard(customer.email),
  ),
  'order-reset-and-refused': resetWhenDone('hasPayMethod', (_, { customer }) =>
    customer.fault(whmcs('GetPayMethods', 'refuse')),
  ),

  async 'order-superseded-before-commit'(stack, keep) {
    const { customer, sfOrderId, run } = await awaitingCarrier(stack);
    // As the ledger stands once another run has undone this attempt.
    await stack.db.process.updateMany({ where: { id: { contains: sfOrderId } }, data: { generation: 2 } });
    await customer.clearFaults();
    await keep(run, 'COMPLETED');
  },

  async 'order-reset-and-stuck'(stack, keep) {
    const { customer, run } = await approved(stack);
    await reaches(run, 'COMPLETED');
    await customer.fault(whmcs('GetPayMethods', '403'));
    await reset(stack, run, 'hasPayMethod');
    await reaches(run, 'needs-operator');
    await run.signal('retry');
    await keep(run, 'COMPLETED');
  },

  async 'order-reset-when-undone'(stack, keep) {
    const { run } = await stuck(stack, freebit(NEW_ESIM, 'refuse'));
    await reset(stack, run, 'requestLine');
    await keep(run, 'COMPLETED');
  },
};
