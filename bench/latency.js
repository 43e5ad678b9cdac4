import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { service } from '../dist/cli/settings/schema.js';
import { createProviders } from '../dist/cli/wiring.js';
import { requestId } from '../dist/providers/request-id.js';
import { START_UP_CALLS } from '../test/chaos/trial.js';
import { completeAccount, DETAILS, newPerson, PASSWORD, verifyEmail } from '../test/support/customers.js';
import { ok } from '../test/support/http.js';
import { until } from '../test/support/until.js';
import { topology } from './options.js';
import { processorMeter } from './processor.js';
import {
  approvedOrder,
  inTurns,
  many,
  median,
  percentile,
  printRow,
  report,
  timed,
  withBareWorkflow,
  withSlowProviders,
} from './tools.js';

const APPROVAL_TARGETS = { development: 1.35, production: 1.2 };
const PROCESSOR_TIME = ['Processor time for one run', 'Kaitsu', 'Bare workflow', 'More'];

function reportProcessorTime(ours, bare) {
  const total = (parts) => Object.values(parts).reduce((a, b) => a + b);
  const rows = Object.keys(ours).map((part) => [part, ours[part], bare[part]]);
  for (const [part, own, base] of [...rows, ['All', total(ours), total(bare)]])
    printRow(PROCESSOR_TIME, part, ...[own, base, own - base].map((ms) => `${Math.round(ms)} ms`));
}

export function approval(stack) {
  return withBareWorkflow(stack, async (startBare, activities) => {
    const turns = { rounds: 60, warmUp: 30 };
    const orders = await many(turns.rounds + turns.warmUp, () => approvedOrder(stack));
    async function fulfil() {
      const { signal, run } = orders.pop();
      await signal();
      await run.handle.result();
    }
    const meters = [processorMeter(), processorMeter()];
    const [ours, bare] = await inTurns(
      turns,
      () => meters[0].around(() => timed(fulfil)),
      () => meters[1].around(() => timed(async () => (await startBare()).result())),
    );
    const measure = `Approval to closed run, ${topology} server`;
    report(`${measure}, p50 (${activities} activities)`, median(ours), median(bare), 'ms', {
      atMost: APPROVAL_TARGETS[topology],
    });
    report(`${measure}, p95`, percentile(ours, 0.95), percentile(bare, 0.95), 'ms');
    if (process.platform === 'linux')
      reportProcessorTime(...meters.map((meter) => meter.meanOfLast(turns.rounds)));
  });
}

/** The calls that a fulfilment makes up to `Activated`, one after another, through the same clients. */
async function fulfilDirectly(
  { salesforce, whmcs, freebit },
  { sfOrderId, customer: { whmcsClientId: clientId, eid } },
) {
  const domain = `${randomUUID()}.invalid`;
  const { items } = await salesforce.findOrder(sfOrderId);
  await salesforce.markActivating(sfOrderId, 1);
  await whmcs.listPayMethods(clientId);
  const tax = await whmcs.readTaxOnPrices();
  await whmcs.getClient(clientId);
  await whmcs.setAutoCharge(clientId, false);
  const { orderId, invoiceId } = await whmcs.addOrder({ clientId, domain, items }, tax);
  const services = await whmcs.listServices({ domain });
  await whmcs.getInvoice(invoiceId);
  await freebit.probe();
  const line = await freebit.findLine(
    await freebit.addEsim({ eid, planCode: items[0].planCode, hasVoice: true }),
  );
  await whmcs.acceptOrder(orderId);
  await whmcs.findService(services[0].id);
  await whmcs.updateService(services[0].id, { notes: line.msisdn });
  await whmcs.listServices({ clientid: clientId });
  await whmcs.getInvoice(invoiceId);
  await whmcs.capturePayment(invoiceId);
  await whmcs.getInvoice(invoiceId);
  await whmcs.setAutoCharge(clientId, true);
  await salesforce.markActivated(sfOrderId, {
    orderId,
    serviceIds: Object.fromEntries(items.map(({ id }, index) => [id, services[index].id])),
  });
}

/** The time that `work` gives, and the calls that it led to. Mail follows `Activated`, so it is left out. */
async function withCalls({ customer }, work) {
  const before = (await customer.calls()).length;
  const ms = await requestId.run(customer.requestId, work);
  const calls = (await customer.calls()).slice(before).filter(({ provider }) => provider !== 'mail');
  const operations = calls.map(({ operation }) => operation).filter((each) => !START_UP_CALLS.includes(each));
  return { ms, operations: operations.sort() };
}

async function timeToActivated({ signal, run }) {
  const startedAt = Date.now();
  await signal();
  await run.handle.result();
  const { events } = await run.handle.fetchHistory();
  const writeBack = events.find(
    (event) => event.activityTaskScheduledEventAttributes?.activityType.name === 'markActivated',
  );
  const { eventTime } = events.find((event) =>
    event.activityTaskCompletedEventAttributes?.scheduledEventId.equals(writeBack.eventId),
  );
  return Number(eventTime.seconds) * 1000 + eventTime.nanos / 1e6 - startedAt;
}

export async function slowApproval(stack) {
  const providers = createProviders(service.parse(stack.env));
  const turns = { rounds: 5, warmUp: 1 };
  const orders = await many(2 * (turns.rounds + turns.warmUp), () => approvedOrder(stack));
  const onNextOrder = (measure) => () => {
    const order = orders.pop();
    return withCalls(order, () => measure(order));
  };

  await withSlowProviders(stack, async () => {
    const sides = await inTurns(
      turns,
      onNextOrder(timeToActivated),
      onNextOrder((order) => timed(() => fulfilDirectly(providers, order))),
    );
    const [made, copied] = sides.map((rounds) => rounds.at(-1).operations);
    assert.deepEqual(copied, made);
    const [ours, direct] = sides.map((rounds) => median(rounds.map(({ ms }) => ms)));
    const measure = `Approval to \`Activated\`, 200 ms a call, against the same ${made.length} calls in sequence`;
    report(measure, ours, direct, 'ms', { atMost: 0.9 });
  });
}

export async function signup(stack) {
  const { salesforce, whmcs } = createProviders(service.parse(stack.env));
  const turns = { rounds: 11, warmUp: 3 };
  const people = await many(turns.rounds + turns.warmUp, async () => {
    const person = newPerson(stack);
    return { person, ...(await verifyEmail(person)) };
  });

  async function throughKaitsu() {
    const { person, sessionToken } = people.pop();
    const ms = await timed(async () => ok(await completeAccount(person, sessionToken)));
    // The optional steps must not run into the baseline's turn.
    await until(async () => (await person.mail()).length === 2);
    return ms;
  }

  async function directly() {
    const profile = {
      ...DETAILS,
      phone: '+819012345678',
      address: { ...DETAILS.address, country: 'JP' },
      email: newPerson(stack).email,
    };
    await stack.store.passwords.hash(PASSWORD);
    await salesforce.findAccounts({ email: profile.email });
    const { customerNumber } = await salesforce.createAccount(randomUUID(), profile);
    await whmcs.addClient(profile.email, { ...profile, customerNumber });
  }

  await withSlowProviders(stack, async () => {
    const [ours, direct] = await inTurns(turns, throughKaitsu, () => timed(directly));
    report('`complete-account`, 200 ms a call', median(ours), median(direct), 'ms', { atMost: 1.2 });
  });
}
