import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { Client } from '@temporalio/client';
import pLimit from 'p-limit';
import { startChild } from '../dist/cli/stack/child.js';
import { logPath } from '../dist/cli/stack/services.js';
import { esimCart, newEid, placeOrder, sendApproval } from '../test/support/customers.js';
import { ok } from '../test/support/http.js';
import { seedCustomer } from '../test/support/seed.js';

export async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** Resident, in MiB. */
export const memoryOf = ({ pid }) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
export const median = (values) => percentile(values, 0.5);

/** Takes each measurement in turn, `rounds` times after a warm-up, so that both meet the same machine. */
export async function inTurns({ rounds, warmUp }, ...measurements) {
  const results = measurements.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index, measure] of measurements.entries()) {
      const value = await measure();
      if (round >= 0) results[index].push(value);
    }
  }
  return results;
}

export function many(count, make, concurrency = 16) {
  const inTurn = pLimit(concurrency);
  return Promise.all(Array.from({ length: count }, (_, index) => inTurn(() => make(index))));
}

let lastHeadings;

/** Begins a new table if the headings are others than the last row's. */
export function printRow(headings, ...cells) {
  const row = (values) => `| ${values.join(' | ')} |`;
  if (headings !== lastHeadings) console.log(`\n${row(headings)}\n${row(headings.map(() => '---'))}`);
  lastHeadings = headings;
  console.log(row(cells));
}

export const MEASURES = ['Measure', 'Kaitsu', 'Baseline', 'Ratio', 'Target'];

export function report(measure, ours, baseline, unit, { atMost, atLeast } = {}) {
  const ratio = ours / baseline;
  const isMet = atMost ? ratio <= atMost : ratio >= atLeast;
  const target =
    atMost || atLeast
      ? `${atMost ? `at most ${atMost}` : `at least ${atLeast}`}x: ${isMet ? 'met' : 'MISSED'}`
      : '';
  const show = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`;
  printRow(MEASURES, measure, show(ours), show(baseline), `${ratio.toFixed(2)}x`, target);
}

export const startScript = (stack, script, env) =>
  startChild({
    name: script,
    command: [process.execPath, fileURLToPath(new URL(script, import.meta.url))],
    env: { ...process.env, ...env },
    logPath: logPath(stack.settings, `${script}-${randomUUID()}`),
    isUp: (log) => /^ready/m.test(log),
  });

/**
 * Runs `work` with a function that starts one bare workflow: as many activities as an eSIM order has, one after
 * another, on as many workers as the stack has.
 */
export async function withBareWorkflow(stack, work) {
  const order = await approvedOrder(stack);
  await order.signal();
  await order.run.handle.result();
  const { events } = await order.run.handle.fetchHistory();
  const activities = events.filter((event) => event.activityTaskScheduledEventAttributes).length;

  const workers = await many(stack.api.urls.length, () => startScript(stack, 'bare-worker.js', stack.env));
  const { workflow } = new Client({
    connection: stack.temporal.connection,
    namespace: stack.env.TEMPORAL_NAMESPACE,
  });
  try {
    await work(
      () => workflow.start('bare', { taskQueue: 'bare', workflowId: randomUUID(), args: [activities] }),
      activities,
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.stop('SIGKILL')));
  }
}

/** An eSIM order that is placed and approved in Salesforce, whose run has not yet heard so. */
export async function approvedOrder(stack, customer) {
  customer ??= await seedCustomer(stack);
  const { sfOrderId, run } = await placeOrder(stack, customer, esimCart({ eid: newEid() }));
  await run.untilStage('awaiting-approval');
  await stack.sandbox.approve(sfOrderId);
  return { customer, sfOrderId, run, signal: async () => ok(await sendApproval(stack, sfOrderId)) };
}

export async function withSlowProviders(stack, work) {
  for (const provider of ['salesforce', 'whmcs', 'freebit', 'mail'])
    await stack.sandbox.fault({ provider, fault: 'slow', delayMs: 200 });
  await work().finally(() => stack.sandbox.clearFaults());
}
