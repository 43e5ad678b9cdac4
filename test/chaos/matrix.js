import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { casesOf, disturb, killsWorker } from './cases.js';
import { Trial } from './trial.js';
import { watchRuns } from './watcher.js';

/** A late write lands 0.5 s after the time-out, well inside the settling time. */
export const CHAOS_SETTINGS = { PROVIDER_TIMEOUT_MS: '4000', PROVIDER_SETTLE_MS: '8000' };

/** The most that PROVIDER_TIMEOUT_MS may be. */
const LONGEST_HOLD_MS = 120_000;
const CASES_TO_A_KILL = 80;
/** A worker has ten connections to the mail relay, and other cases need some to reach their own calls. */
const MAILS_TO_A_KILL = 7;

/** A repeatable source of numbers from 0 to 1. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export const sample = (items, count, random) =>
  items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .slice(0, count)
    .map(([, item]) => item);

function inKillBatches(cases) {
  const isMail = ({ call }) => call.provider === 'mail';
  const batches = [];
  for (const each of cases) {
    const hasRoom = (batch) =>
      batch.length < CASES_TO_A_KILL && !(isMail(each) && batch.filter(isMail).length === MAILS_TO_A_KILL);
    (batches.find(hasRoom) ?? batches[batches.push([]) - 1]).push(each);
  }
  return batches;
}

/** Runs cases side by side, each with its own customer. Returns `{ name, problems }` for each. */
export async function runCases(stack, watcher, cases, concurrency) {
  const inTurn = pLimit(concurrency);
  const results = [];

  async function attempt({ flow, prepared, ...each }, { kill, onEnd } = {}) {
    const result = { name: each.name, flow: flow.name, problems: [] };
    results.push(result);
    try {
      result.trial = await (prepared ?? Trial.prepare(stack, watcher, flow));
      await disturb(result.trial, each, kill);
      result.problems = await result.trial.judgeAndMend();
    } catch (error) {
      result.problems = [`${error.message} ${error.cause?.message ?? ''}`];
    }
    onEnd?.();
  }

  /** The cases are first held at their calls, by a worker that does not time out, and share one kill. */
  async function killDuring(kills) {
    await inTurn.map(kills, (each) =>
      (each.prepared = Trial.prepare(stack, watcher, each.flow)).catch(() => undefined),
    );
    await stack.stopWorkers();
    await stack.startWorker({ PROVIDER_TIMEOUT_MS: String(LONGEST_HOLD_MS) });
    const heldAt = Date.now();
    let replace;
    const replaced = new Promise((resolve) => (replace = resolve));
    const ends = [];
    await inTurn.map(
      kills,
      (each) =>
        new Promise((isHeld) =>
          ends.push(attempt(each, { kill: () => (isHeld(), replaced), onEnd: isHeld })),
        ),
    );
    await stack.stopWorkers('SIGKILL');
    if (Date.now() - heldAt > LONGEST_HOLD_MS)
      results.push({ name: 'the kill', problems: ['it came after a held call had timed out'] });
    replace(await stack.startWorkers());
    return ends;
  }

  // All the cases of a kill go on at once, so no others start until they have ended.
  for (const batch of inKillBatches(cases.filter(killsWorker))) await Promise.all(await killDuring(batch));
  await inTurn.map(
    cases.filter((each) => !killsWorker(each)),
    (each) => attempt(each),
  );

  // A write that was still on its way would show only now.
  await sleep(Number(stack.env.PROVIDER_TIMEOUT_MS) + 1000);
  return inTurn.map(results, async ({ name, flow, problems, trial }) => ({
    flow,
    name: `${name} [${trial?.person.requestId}]`,
    problems: problems.length > 0 ? problems : await trial.judgeAndMend().catch((error) => [error.message]),
  }));
}

/** The matrix of some flows on one stack. `pick` chooses among the cases. */
export async function runMatrix(stack, flows, { pick = (cases) => cases, concurrency = 30 } = {}) {
  const watcher = watchRuns(stack);
  const found = await Promise.all(
    flows.map(async (flow) => (await casesOf(stack, watcher, flow)).map((each) => ({ ...each, flow }))),
  );
  return runCases(
    stack,
    watcher,
    found.flatMap((cases) => pick(cases)),
    concurrency,
  );
}
