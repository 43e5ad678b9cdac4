import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { casesOf, disturb, killsWorker } from './cases.js';
import { Trial } from './trial.js';
import { watchRuns } from './watcher.js';

/** A late write lands 0.5 s after the time-out, well inside the settling time. */
export const CHAOS_SETTINGS = { PROVIDER_TIMEOUT_MS: '4000', PROVIDER_SETTLE_MS: '8000' };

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

/** Runs cases side by side, each with its own customer. Returns `{ name, problems }` for each. */
export async function runCases(stack, watcher, cases, concurrency) {
  const inTurn = pLimit(concurrency);
  const results = [];

  async function attempt({ flow, ...each }, { kill, onEnd } = {}) {
    const result = { name: each.name, problems: [] };
    results.push(result);
    try {
      result.trial = await Trial.prepare(stack, watcher, flow);
      await disturb(result.trial, each, kill);
      result.problems = await result.trial.judgeAndMend();
    } catch (error) {
      result.problems = [`${error.message} ${error.cause?.message ?? ''}`];
    }
    onEnd?.();
  }

  // All the cases that need a kill are first held at their calls, by a worker that does not time out, and share one.
  const kills = cases.filter(killsWorker);
  let survivors = Promise.resolve();
  if (kills.length > 0) {
    await stack.worker.stop();
    await stack.startWorker({ PROVIDER_TIMEOUT_MS: '120000' });
    let replace;
    const replaced = new Promise((resolve) => (replace = resolve));
    const ends = [];
    const holding = kills.map(
      (each) =>
        new Promise((isHeld) =>
          ends.push(attempt(each, { kill: () => (isHeld(), replaced), onEnd: isHeld })),
        ),
    );
    await Promise.all(holding);
    await stack.worker.stop('SIGKILL');
    replace(await stack.startWorker());
    survivors = Promise.all(ends);
  }
  await Promise.all([
    survivors,
    ...cases.filter((each) => !killsWorker(each)).map((each) => inTurn(() => attempt(each))),
  ]);

  // A write that was still on its way would show only now.
  await sleep(Number(stack.env.PROVIDER_TIMEOUT_MS) + 1000);
  return inTurn.map(results, async ({ name, problems, trial }) => ({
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
  return runCases(stack, watcher, pick(found.flat()), concurrency);
}
