// The two ways in which a customer comes to own a number, and what staff do to its service.
import { lineWorkflowId } from '../../dist/domain/lines/operation.js';
import { esimCart, placeOrder } from './customers.js';
import { ok } from './http.js';
import { asSubscriber, newMobileNumber, portInOf, seedSubscriber } from './lines.js';
import { seedCustomer } from './seed.js';
import { hintAbout } from './service-hints.js';
import { until } from './until.js';

/** A customer whose Order to port a number in waits for its approval. */
export async function orderPortIn(stack, msisdn) {
  const person = await seedCustomer(stack);
  const cart = esimCart(person);
  cart.configurations.mnp = portInOf(msisdn);
  return Object.assign(person, { msisdn, order: await placeOrder(stack, person, cart) });
}

/** Resolves once an approved Order has ended or needs an operator. */
export const settledOrder = ({ run }) =>
  until(() => run.look().then((now) => (now.status !== 'RUNNING' || now.stage === 'needs-operator') && now));

/** For a customer whose Order is activated. */
export async function withOrderedLine(stack, person) {
  const { services } = await person.holdings();
  const serviceId = services.find(({ notes }) => notes.includes('Line:')).id;
  return asSubscriber(stack, person, { msisdn: person.msisdn, serviceId });
}

export const OWNERS = {
  async ordered(stack, msisdn = newMobileNumber()) {
    const person = await orderPortIn(stack, msisdn);
    await stack.sandbox.approve(person.order.sfOrderId);
    await person.order.run.untilClosed();
    return withOrderedLine(stack, person);
  },

  /** Kaitsu has not seen this line yet. */
  migrated: (stack, account = newMobileNumber()) =>
    seedSubscriber(stack, { line: { account }, service: { notes: '', domain: account } }),
};

export const portOut = (person) => person.editLine({ state: 'obsolete' });

const EVENTS = {
  Active: 'ServiceUnsuspended',
  Suspended: 'ServiceSuspended',
  Terminated: 'ServiceTerminated',
};

/** Staff save the service, and WHMCS's hook fires. Returns the run that follows it up. */
export async function save(stack, person, changes) {
  await person.editService(changes);
  return stack.run(await hintAbout(stack, person, EVENTS[changes.status]));
}

/** The same, until all that it sets off has ended. */
export async function saveAndWait(stack, person, changes) {
  await (await save(stack, person, changes)).untilClosed();
  await until(async () => {
    const records = await stack.store.lineOperations.list(person.serviceId);
    return records.every(({ operation, endedAt }) => operation.kind !== 'terminate' || endedAt);
  });
}

/** Asks for a change weeks ahead. `fallDue` brings its day about, and resolves with how it ended. */
export async function askAhead(stack, person, kind, body = {}) {
  const scheduledAt = new Date(Date.now() + 20 * 86_400_000).toISOString();
  const asked = await person.ask(kind, { ...body, scheduledAt });
  async function fallDue() {
    const now = new Date();
    await stack.db.$executeRaw`
      UPDATE line_operations SET "dueAt" = ${now}, operation = operation || ${JSON.stringify({ dueAt: +now })}::jsonb
      WHERE id = ${asked.operationId}`;
    await stack.run(lineWorkflowId(person.serviceId)).signal('wake');
    return until(async () => {
      const record = await stack.store.lineOperations.find(asked.operationId);
      return record.endedAt && record;
    });
  }
  return { ...asked, fallDue };
}

/** The writes of a person's that reached a live line at Freebit. */
export const linesReached = async (person) => (await person.calls()).filter(({ line }) => line);

export const addService = async (stack, values) =>
  ok(await stack.sandbox.http.post('/sandbox/whmcs/services', values)).id;
