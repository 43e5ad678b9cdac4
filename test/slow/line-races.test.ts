// Orders, port-outs, staff edits and changes race over a few numbers. SEED=N plays other races.
//
// The judge asks the registry nothing. Each service has EIDs and a request id of its own, and the sandbox logs
// the EID of the live line that each write reached.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { operationKey } from '../../dist/domain/lines/operation.js';
import { newEid } from '../support/customers.js';
import { newMobileNumber } from '../support/lines.js';
import { linesReached, orderPortIn, OWNERS, save, settledOrder, withOrderedLine } from '../support/owners.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack({ SIM_CHANGE_GAP_MS: '1', SF_EVENTS_ENABLED: 'false' });

const SEED = Number(process.env.SEED ?? 1);
const RACES = 3;
const NUMBERS = 2;
/** No check can cover the moment between the last reading and the send, so a number rests as a real one does. */
const NUMBER_REST_MS = 1000;

const soon = (delayMs) => ({ scheduledAt: new Date(Date.now() + delayMs).toISOString() });

async function isHeldUp(operation) {
  const { stage } = await stack.run(operationKey(operation)).look();
  return stage === 'needs-operator' || stage === 'awaiting-carrier';
}

/** A few numbers, and every customer who has had or wanted one. */
class Race {
  numbers = Array.from({ length: NUMBERS }, () => ({ msisdn: newMobileNumber(), orders: [] }));
  people = [];
  leaks = [];

  join(person) {
    this.people.push(Object.assign(person, { eids: [person.eid] }));
    return person;
  }

  /** The last to get the number, for index 0, or one who had it before. */
  subscriber({ msisdn }, index) {
    const all = this.people.filter((person) => person.sim && person.msisdn === msisdn);
    return all.at(-1 - (index % all.length));
  }

  async portOut(number) {
    await Promise.all(number.orders);
    await stack.sandbox.http.patch(`/sandbox/freebit/lines/${number.msisdn}`, { state: 'obsolete' });
    await sleep(NUMBER_REST_MS);
  }

  async order(number) {
    const person = this.join(await orderPortIn(stack, number.msisdn));
    await stack.sandbox.approve(person.order.sfOrderId);
    const { stage } = await settledOrder(person.order);
    if (stage === 'done') Object.assign(await withOrderedLine(stack, person), { isKnown: true });
  }

  async migrate(number) {
    const person = this.join(await OWNERS.migrated(stack, number.msisdn));
    person.isKnown = (await person.api.get(person.sim)).body.state === 'active';
  }

  ask(person, kind, body) {
    return person.api.post(`${person.sim}/${kind}`, body, { 'idempotency-key': randomUUID() });
  }

  /** Until the number's Orders, and the changes that are due by `instant`, have ended or are held up. */
  async catchUp({ msisdn, orders }, instant = Date.now()) {
    await Promise.all(orders);
    for (const { serviceId } of this.people.filter((person) => person.sim && person.msisdn === msisdn)) {
      await until(async () => {
        const { running, waiting } = await stack.store.lineOperations.queueOf(serviceId);
        return running.length > 0 ? isHeldUp(running[0]) : waiting.every(({ dueAt }) => dueAt > instant);
      });
    }
  }
}

/** What can happen to a number. Orders go on beside the later steps. */
const NUMBER_STEPS = {
  order: (race, number) => void number.orders.push(race.order(number)),
  async 'pass to two Orders'(race, number) {
    await race.portOut(number);
    number.orders.push(race.order(number), race.order(number));
  },
  async 'pass to a line that staff make'(race, number) {
    await race.portOut(number);
    await race.migrate(number);
  },
};

/** What a service's customer, or staff, can do, whether or not it still has its line. */
const SERVICE_STEPS = {
  'top up': (race, person) => race.ask(person, 'top-up', { quotaMb: 100 }),
  'change plan': (race, person, { delayMs }) =>
    race.ask(person, 'change-plan', { newPlanCode: 'PASI_10G', ...soon(delayMs) }),
  'change network': (race, person) => race.ask(person, 'features', { networkType: '5G' }),
  cancel: (race, person, { delayMs }) => race.ask(person, 'cancel', soon(delayMs)),
  reissue(race, person) {
    person.eids.push(newEid());
    return race.ask(person, 'reissue-esim', { newEid: person.eids.at(-1) });
  },
  async read(race, person) {
    const { eid } = (await person.api.get(person.sim)).body;
    if (eid && !person.eids.includes(eid)) race.leaks.push(`service ${person.serviceId} read ${eid}`);
  },
  async 'lose a top-up'(race, person) {
    await person.fault({ provider: 'freebit', operation: '/master/addSpec/', fault: '5xx-page', times: 1 });
    await race.ask(person, 'top-up', { quotaMb: 200 });
  },
  // A line that Kaitsu has never seen is whose WHMCS says, so the service that has one stays billed.
  terminate: (_, person) => person.isKnown && save(stack, person, { status: 'Terminated' }),
  restore: (_, person) => person.editService({ status: 'Active' }),
  'edit notes': (_, person, { number }) => person.editService({ notes: `Line: ${number.msisdn}` }),
  async 'move to another client'(_, person) {
    const { api, whmcsClientId } = await seedCustomer(stack);
    await person.editService({ clientid: whmcsClientId });
    Object.assign(person, { whmcsClientId, api: api.with({ 'x-request-id': person.requestId }) });
  },
};

const step = fc.record({
  name: fc.oneof(
    { weight: 1, arbitrary: fc.constantFrom(...Object.keys(NUMBER_STEPS)) },
    { weight: 7, arbitrary: fc.constantFrom(...Object.keys(SERVICE_STEPS)) },
  ),
  numberIndex: fc.nat(NUMBERS - 1),
  personIndex: fc.constantFrom(0, 0, 0, 1, 1, 2),
  // Customers outpace Orders and changes, so without this few of either would get far.
  catchesUp: fc.boolean(),
  delayMs: fc.nat(4000),
});
const scripts = fc.sample(fc.array(step, { minLength: 40, maxLength: 40 }), {
  seed: SEED,
  numRuns: RACES,
  unbiased: true,
});

async function play(script) {
  const race = new Race();
  await Promise.all([race.order(race.numbers[0]), race.migrate(race.numbers[1])]);
  for (const { name, numberIndex, personIndex, delayMs, catchesUp } of script) {
    const number = race.numbers[numberIndex];
    if (catchesUp) await race.catchUp(number);
    await NUMBER_STEPS[name]?.(race, number);
    await SERVICE_STEPS[name]?.(race, race.subscriber(number, personIndex), { number, delayMs });
  }
  for (const number of race.numbers) await race.catchUp(number, Infinity);
  return race;
}

test(`no request reaches a line that its service does not own (seed ${SEED})`, async () => {
  const races = await Promise.all(scripts.map(play));
  const people = races.flatMap((race) => race.people);
  const writes = await Promise.all(
    people.map(async (person) =>
      (await linesReached(person)).map(({ operation, line }) => ({
        operation,
        serviceId: person.serviceId,
        isOwn: person.eids.includes(line.eid),
      })),
    ),
  ).then((each) => each.flat());

  expect(writes.filter(({ isOwn }) => !isOwn)).toEqual([]);
  expect(races.flatMap(({ leaks }) => leaks)).toEqual([]);
  // Every such write was someone's, and the races did change lines and owners.
  expect((await stack.sandbox.calls()).filter(({ line }) => line).length).toBe(writes.length);
  expect(writes.length).toBeGreaterThan(RACES);
  expect(await stack.db.lineOwnership.count({ where: { endedAt: { not: null } } })).toBeGreaterThan(RACES);
}, 240_000);
