import autocannon from 'autocannon';
import { completeAccount, newPerson, verifyEmail } from '../test/support/customers.js';
import { ok } from '../test/support/http.js';
import { freePort } from '../test/support/ports.js';
import { seedCustomer } from '../test/support/seed.js';
import {
  approvedOrder,
  inTurns,
  many,
  median,
  report,
  startScript,
  timed,
  withBareWorkflow,
} from './tools.js';

const MANY = Number(process.env.DRAIN_ORDERS ?? 500);
const FEW = Math.ceil(MANY / 10);

/** Runs a second, from the first start to the last close. Both sides are started and awaited in the same way. */
async function drainRate(count, start) {
  const ms = await timed(async () => {
    const handles = await many(count, start);
    await many(count, (index) => handles[index].result());
  });
  return (1000 * count) / ms;
}

export function drain(stack) {
  return withBareWorkflow(stack, async (startBare) => {
    const customers = await many(50, () => seedCustomer(stack));
    const prepare = (count) =>
      many(count, (index) => approvedOrder(stack, customers[index % customers.length]));
    const rateOf = (orders) =>
      drainRate(orders.length, (index) => orders[index].signal().then(() => orders[index].run.handle));

    await rateOf(await prepare(50));
    await drainRate(50, startBare);
    const rates = await inTurns(
      { rounds: 2, warmUp: 0 },
      async () => rateOf(await prepare(FEW)),
      () => drainRate(MANY, startBare),
      async () => rateOf(await prepare(MANY)),
    );
    const [few, bare, ours] = rates.map(([first, second]) => (first + second) / 2);
    report(`Orders a second, draining ${MANY}, against bare`, ours, bare, '/s', { atLeast: 0.8 });
    report(`Orders a second, draining ${MANY}, against ${FEW}`, ours, few, '/s', { atLeast: 0.9 });
  });
}

/** A whole signup, from asking for the code, behind a backlog that WHMCS's rate limit drains slowly. */
export async function backlog(stack) {
  const signUp = () => {
    const person = newPerson(stack);
    return timed(async () => ok(await completeAccount(person, (await verifyEmail(person)).sessionToken)));
  };
  const customer = await seedCustomer(stack);
  const orders = await many(100, () => approvedOrder(stack, customer));
  await stack.stopWorkers();
  await stack.startWorkers({ WHMCS_RATE_LIMIT: '10' });

  const [idle] = await inTurns({ rounds: 9, warmUp: 6 }, signUp);
  await many(orders.length, (index) => orders[index].signal());
  // The steps before WHMCS have no limit here, so at first the orders take all of the processor.
  const [inRush] = await inTurns({ rounds: 5, warmUp: 1 }, signUp);
  const [behind] = await inTurns({ rounds: 15, warmUp: 0 }, signUp);
  const { count } = await stack.temporal.workflow.count(
    'WorkflowType = "orderFulfilment" AND Stage = "running"',
  );
  if (count < orders.length / 2) throw new Error(`The backlog was down to ${count} orders too soon.`);
  const target = { atMost: 1.3 };
  report(
    'A signup just after 100 approvals at once, against none',
    median(inRush),
    median(idle),
    'ms',
    target,
  );
  report('A signup behind their backlog at WHMCS, against none', median(behind), median(idle), 'ms', target);
}

export async function catalog(stack) {
  const url = `${stack.api.url}/api/public/services/internet`;
  const PORT = await freePort();
  const bare = await startScript(stack, 'bare-express.js', { PORT, BODY: await (await fetch(url)).text() });
  const rateOf = (target) => async () => {
    const { requests, duration, non2xx, errors } = await autocannon({
      url: target,
      connections: 32,
      duration: 3,
    });
    if (non2xx + errors > 0) throw new Error(`${non2xx + errors} requests to ${target} failed`);
    return requests.total / duration;
  };
  const [ours, express] = await inTurns(
    { rounds: 3, warmUp: 1 },
    rateOf(url),
    rateOf(`http://127.0.0.1:${PORT}/`),
  );
  await bare.stop('SIGKILL');
  report('Warm public catalog', median(ours), median(express), 'requests/s', { atLeast: 0.6 });
}
