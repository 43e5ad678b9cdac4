import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startAudit } from '../test/support/audit.js';
import { completeAccount, newPerson, verifyEmail } from '../test/support/customers.js';
import { ok } from '../test/support/http.js';
import { until } from '../test/support/until.js';
import { seedDatabase, seedProviders } from './audit-base.js';
import { many, median, memoryOf, report, timed } from './tools.js';

const MANY = Number(process.env.AUDIT_SERVICES ?? 10_000);
const FEW = MANY / 10;
const SIGNUPS = 15;

async function withBase(startStack, services, work) {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-audit-'));
  const customers = seedProviders(DATA_DIR, services);
  const stack = await startStack({ DATA_DIR });
  try {
    await seedDatabase(stack.db, customers);
    return await work(stack);
  } finally {
    await stack.stop();
    rmSync(DATA_DIR, { recursive: true });
  }
}

async function longestHistory({ temporal }, workflowId) {
  let longest = 0;
  for (let runId, isFirst = false; !isFirst; isFirst = !runId) {
    const { events } = await temporal.workflow.getHandle(workflowId, runId).fetchHistory();
    longest = Math.max(longest, events.length);
    runId = events[0].workflowExecutionStartedEventAttributes.continuedExecutionRunId;
  }
  return longest;
}

async function measureAudit(stack, services) {
  let memory = 0;
  const watch = setInterval(() => (memory = Math.max(memory, memoryOf(stack.worker))), 1000);
  const run = await startAudit(stack);
  const ms = await timed(run.ended).finally(() => clearInterval(watch));
  if ((await stack.db.finding.count()) > 0) throw new Error('The audit found fault with a healthy base.');
  return {
    ms: ms / services,
    calls: (100 * (await run.calls()).length) / services,
    memory: Math.max(memory, memoryOf(stack.worker)),
    events: await longestHistory(stack, run.id),
  };
}

/** The median time of `complete-account`. `begin` is called once the codes are checked. */
async function timeSignups(stack, begin) {
  const people = await many(SIGNUPS, async () => {
    const person = newPerson(stack);
    return { person, ...(await verifyEmail(person)) };
  });
  await begin?.();
  const times = [];
  for (const { person, sessionToken } of people) {
    times.push(await timed(async () => ok(await completeAccount(person, sessionToken))));
    // The optional steps must not run into the next signup.
    await until(async () => (await person.mail()).length === 2);
  }
  return median(times);
}

async function measureSignups(stack) {
  await timeSignups(stack);
  const alone = await timeSignups(stack);
  let run;
  const during = await timeSignups(stack, async () => (run = await startAudit(stack)));
  return { alone, during, overlapped: (await run.look()).status === 'RUNNING' };
}

/** The small audit is warmed up and the large one is not, which can only count against the large one. */
export async function audit(idle, startStack) {
  await idle.stopWorkers();
  const few = await withBase(startStack, FEW, async (stack) => {
    await measureAudit(stack, FEW);
    return measureAudit(stack, FEW);
  });
  await withBase(startStack, MANY, async (stack) => {
    const lots = await measureAudit(stack, MANY);
    const sizes = `Auditing ${MANY} services, against ${FEW}`;
    report(`${sizes}: time for each`, lots.ms, few.ms, 'ms', { atMost: 1.2 });
    report(`${sizes}: provider calls for each hundred`, lots.calls, few.calls, 'calls', { atMost: 1.2 });
    report(`${sizes}: the worker's peak memory`, lots.memory, few.memory, 'MiB', { atMost: 1.3 });
    report("The audit's longest history, against its limit", lots.events, 2000, 'events', { atMost: 1 });

    const { alone, during, overlapped } = await measureSignups(stack);
    const caveat = overlapped ? '' : ', which ended too soon to tell';
    report(`\`complete-account\` during the audit${caveat}`, during, alone, 'ms', { atMost: 1.5 });
  });
}
