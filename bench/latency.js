import { randomUUID } from 'node:crypto';
import { service } from '../dist/cli/settings/schema.js';
import { createProviders } from '../dist/cli/wiring.js';
import { completeAccount, DETAILS, newPerson, PASSWORD, verifyEmail } from '../test/support/customers.js';
import { ok } from '../test/support/http.js';
import { until } from '../test/support/until.js';
import {
  approvedOrder,
  inTurns,
  many,
  median,
  percentile,
  report,
  timed,
  withBareWorkflow,
  withSlowProviders,
} from './tools.js';

export function approval(stack) {
  return withBareWorkflow(stack, async (startBare, activities) => {
    const turns = { rounds: 60, warmUp: 30 };
    const orders = await many(turns.rounds + turns.warmUp, () => approvedOrder(stack));
    const [ours, bare] = await inTurns(
      turns,
      () =>
        timed(() =>
          orders
            .at(-1)
            .signal()
            .then(() => orders.pop().run.handle.result()),
        ),
      () => timed(async () => (await startBare()).result()),
    );
    report(`Approval to closed workflow, p50 (${activities} activities)`, median(ours), median(bare), 'ms', {
      atMost: 1.5,
    });
    report('Approval to closed workflow, p95', percentile(ours, 0.95), percentile(bare, 0.95), 'ms');
  });
}

/** The calls that a fulfilment cannot do without, one after another, through the same clients. */
async function fulfilDirectly(
  { salesforce, whmcs, freebit },
  { sfOrderId, customer: { whmcsClientId: clientId, eid } },
) {
  const domain = `${randomUUID()}.invalid`;
  const { items } = await salesforce.findOrder(sfOrderId);
  await salesforce.markActivating(sfOrderId, 1);
  await whmcs.listPayMethods(clientId);
  await whmcs.getClient(clientId);
  await whmcs.setAutoCharge(clientId, false);
  const { orderId, invoiceId } = await whmcs.addOrder({ clientId, domain, items }, await whmcs.readTax());
  const services = await whmcs.listServices({ domain });
  await whmcs.getInvoice(invoiceId);
  await freebit.probe();
  const line = await freebit.findLine(
    await freebit.addEsim({ eid, planCode: items[0].planCode, hasVoice: true }),
  );
  await whmcs.acceptOrder(orderId);
  await whmcs.updateService(services[0].id, { notes: line.msisdn });
  await whmcs.capturePayment(invoiceId);
  await whmcs.getInvoice(invoiceId);
  await whmcs.setAutoCharge(clientId, true);
  await salesforce.markActivated(sfOrderId, {
    orderId,
    serviceIds: Object.fromEntries(items.map(({ id }, index) => [id, services[index].id])),
  });
}

export async function slowApproval(stack) {
  const providers = createProviders(service.parse(stack.env));
  const turns = { rounds: 7, warmUp: 1 };
  const orders = await many(2 * (turns.rounds + turns.warmUp), () => approvedOrder(stack));

  async function throughKaitsu() {
    const { signal, run } = orders.pop();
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

  await withSlowProviders(stack, async () => {
    const [ours, direct] = await inTurns(turns, throughKaitsu, () =>
      timed(() => fulfilDirectly(providers, orders.pop())),
    );
    report('Approval to `Activated`, 200 ms a call', median(ours), median(direct), 'ms', { atMost: 1.2 });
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
