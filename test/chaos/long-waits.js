// The waits that outlast a release, and so are the likeliest to be resumed by newer code.
import { DAY } from '../../dist/domain/time.js';
import { esimCart, placeOrder, sendApproval, VPN_CART } from '../support/customers.js';
import { seedSubscriber } from '../support/lines.js';
import { seedCustomer } from '../support/seed.js';
import { until } from '../support/until.js';
import { save } from './histories.js';

const freebitFault = (operation, fault) => (_, person) =>
  person.fault({ provider: 'freebit', operation, ...fault });

const ORDER_WAITS = {
  scheduled: {
    cartOf: () => ({
      ...VPN_CART,
      configurations: { activationType: 'Scheduled', scheduledAt: new Date(Date.now() + DAY).toISOString() },
    }),
    cause: () => undefined,
    end: (stack, { sfOrderId }) => stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' }),
  },
  'awaiting-payment-method': {
    cause: (stack, { email }) => stack.sandbox.removeCard(email),
    end: (stack, { email }) => stack.sandbox.addCard(email),
  },
  'awaiting-carrier': {
    cause: freebitFault('/mvno/getDetail/', { fault: 'refuse', code: '210' }),
    end: (_, person) => person.clearFaults(),
  },
  'needs-operator': {
    cause: freebitFault('/mvno/esim/addAcnt/', { fault: '5xx-page', times: 1 }),
    end: (_, { run }) => run.signal('resolve', { happened: false }),
  },
};

async function recordOrder(stack, stage, { cartOf = esimCart, cause, end }) {
  const person = await seedCustomer(stack);
  const { sfOrderId, run } = Object.assign(person, await placeOrder(stack, person, cartOf(person)));
  const saveAs = (state) =>
    save(stack, `order-${stage}.${state}`, { type: 'orderFulfilment', workflowId: run.handle.workflowId });

  await cause(stack, person);
  await stack.sandbox.approve(sfOrderId);
  await sendApproval(stack, sfOrderId, {}, person.api);
  await run.untilStage(stage);
  const waiting = await saveAs('waiting');
  await end(stack, person);
  await run.signal('retry');
  await run.untilClosed();
  return [waiting, await saveAs('ended')];
}

async function recordLine(stack) {
  const person = await seedSubscriber(stack);
  await person.ask('cancel');
  const { handle } = stack.run(`line-${person.serviceId}`);
  await until(async () => (await handle.fetchHistory()).events.at(-1).timerStartedEventAttributes);
  return save(stack, 'line-scheduled.waiting', { type: 'mobileLine', workflowId: handle.workflowId });
}

export async function recordLongWaits(stack) {
  const orders = Object.entries(ORDER_WAITS).map(([stage, wait]) => recordOrder(stack, stage, wait));
  return (await Promise.all([...orders, recordLine(stack)])).flat();
}
