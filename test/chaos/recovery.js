import { setTimeout as sleep } from 'node:timers/promises';
import { newPerson, verifyEmail } from '../support/customers.js';
import { httpClient } from '../support/http.js';
import { until } from '../support/until.js';

const RECOVERY_MS = 15_000;
const NOTICE_MS = 10_000;
const PATIENCE_MS = 120_000;

/** Resolves when a new person has been mailed a code and has used it, which takes every service and a worker. */
async function servesAgain(stack, api) {
  let isServed = false;
  await until(async () => {
    // One who is stuck on a dead connection does not hold up the next.
    verifyEmail(newPerson({ ...stack, api })).then(
      () => (isServed = true),
      () => undefined,
    );
    for (let ticks = 0; ticks < 10 && !isServed; ticks++) await sleep(100);
    return isServed;
  }, PATIENCE_MS);
}

/** Brings an outage about for `lengthMs` after every API has noticed it, and judges `/health` and the recovery. */
export async function suffer(stack, { name, part, begin }, lengthMs) {
  const apis = stack.api.urls.map((url) => httpClient(url));
  const healthShows = (isSo, limitMs) =>
    Promise.all(apis.map((api) => until(async () => isSo(await api.get('/health')), limitMs)));
  const problems = [];

  const end = await begin(stack);
  await healthShows(({ status, body }) => status === 503 && body.checks[part] === 'down', NOTICE_MS).catch(
    () => problems.push(`/health did not say that ${part} is down`),
  );
  await sleep(lengthMs);
  await end();

  const returnedAt = Date.now();
  const waits = {
    'serving a customer': Promise.all(apis.map((api) => servesAgain(stack, api))),
    '/health': healthShows(({ status }) => status === 200, PATIENCE_MS),
  };
  const times = await Promise.all(
    Object.entries(waits).map(async ([what, wait]) => {
      await wait.catch(() => undefined);
      const ms = Date.now() - returnedAt;
      const time = `${what} after ${(ms / 1000).toFixed(1)} s`;
      if (ms > RECOVERY_MS) problems.push(`${time}, which is too late`);
      return time;
    }),
  );
  console.log(`  ${name}: ${times.join(', ')}`);
  return { name: `soak: ${name}`, problems };
}
