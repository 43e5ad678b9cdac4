import pLimit from 'p-limit';
import { completeAccount, esimCart, GET_STARTED, newPerson, sendApproval } from '../support/customers.js';
import { ok } from '../support/http.js';
import { until } from '../support/until.js';
import { flowNamed } from './flows/index.js';
import { sample } from './matrix.js';
import { suffer } from './recovery.js';
import { Trial } from './trial.js';
import { watchRuns } from './watcher.js';

const PATIENCE_MS = 300_000;

/** Repeats a request until it succeeds, as a patient customer would. */
const persist = (send) => until(async () => ok(await send()), PATIENCE_MS);

/** Starts again from the code if anything goes wrong. */
function signUp(person) {
  const { api, email } = person;
  return until(async () => {
    const earlier = (await person.mail()).length;
    ok(await api.post(`${GET_STARTED}/send-code`, { email }));
    const code = await until(
      async () => /\d{6}/.exec((await person.mail()).slice(earlier).at(-1).text)[0],
      30_000,
    );
    const { sessionToken } = await persist(() => api.post(`${GET_STARTED}/verify-code`, { email, code }));
    return sessionToken && (await persist(() => completeAccount(person, sessionToken))).session;
  }, PATIENCE_MS);
}

async function journey(stack) {
  const person = newPerson(stack);
  const { accessToken } = await signUp(person);
  await stack.sandbox.addCard(person.email);
  person.api = person.api.with({ authorization: `Bearer ${accessToken}` });
  person.sfOrderId = (
    await persist(() => person.api.post('/api/orders', esimCart(person), { 'idempotency-key': 'soak' }))
  ).sfOrderId;
  await stack.sandbox.approve(person.sfOrderId);
  await persist(() => sendApproval(stack, person.sfOrderId, {}, person.api));
  return person;
}

/** Nothing has refused these orders, so each must be activated, or waiting for an operator, before anyone helps. */
async function judge(trial) {
  const { isDone, stuck } = await trial.verdict();
  if (stuck.length > 0) console.log(`  ${stuck[0].workflowId} needs an operator`);
  return isDone || stuck.length > 0 ? trial.judgeAndMend() : ['an approved order was dropped'];
}

/** Customers sign up and order, and meet each outage, in an order and at points that the seed picks. */
export async function soak(stack, outages, customers, random) {
  let finished = 0;
  const inTurn = pLimit(12);
  const journeys = Promise.all(
    Array.from({ length: customers }, () => inTurn(() => journey(stack).finally(() => finished++))),
  );

  const recoveries = [];
  for (const [index, outage] of sample(outages, Infinity, random).entries()) {
    const point = Math.floor(((index + random()) / (outages.length + 1)) * customers);
    await until(() => finished >= point, 3 * PATIENCE_MS);
    recoveries.push(await suffer(stack, outage, 500 + 2500 * random()));
  }

  const watcher = watchRuns(stack);
  const flow = flowNamed('esim-order');
  const outcomes = await inTurn.map(await journeys, async (person) => {
    const problems = await judge(new Trial(stack, watcher, flow, person)).catch((error) => [error.message]);
    const { accounts, clients } = await person.holdings();
    if (accounts.length !== 1 || clients.length !== 1)
      problems.push(`${accounts.length} Accounts and ${clients.length} clients`);
    return { name: `soak [${person.requestId}]`, problems };
  });
  return [...recoveries, ...outcomes];
}
