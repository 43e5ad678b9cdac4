// The fault matrix and the soak. docs/reliability.md describes the method.
import { isDeepStrictEqual, parseArgs } from 'node:util';
import pLimit from 'p-limit';
import { recordHistories } from '../replay/record.js';
import { startServices } from '../support/services.js';
import { startStack } from '../support/stack.js';
import { FLOWS } from './flows/index.js';
import { CHAOS_SETTINGS, runMatrix, sample, seeded } from './matrix.js';
import { prepareOutages } from './outages.js';
import { soak } from './soak.js';

const FLOWS_TO_A_STACK = 7;

const { values } = parseArgs({
  options: {
    flow: { type: 'string', multiple: true },
    record: { type: 'boolean' },
    as: { type: 'string' },
    match: { type: 'string', default: '' },
    sample: { type: 'string', default: 'Infinity' },
    seed: { type: 'string', default: '1' },
    customers: { type: 'string', default: '200' },
    concurrency: { type: 'string', default: '25' },
    topology: { type: 'string' },
    lanes: { type: 'string', default: '2' },
  },
});
const isChosen = (name) => !values.flow || values.flow.includes(name);
const random = seeded(Number(values.seed));
const pick = (cases) =>
  sample(
    cases.filter(({ name }) => new RegExp(values.match).test(name)),
    Number(values.sample),
    random,
  );

const services = await startServices({ topology: values.topology });
const totals = { passed: 0, failed: 0 };

async function section(name, settings, work, shared = services.shared) {
  const startedAt = Date.now();
  const stack = await startStack({ ...CHAOS_SETTINGS, ...settings }, shared);
  const results = await work(stack).catch((error) => [{ name, problems: [error.stack] }]);
  await stack.stop();
  report(name, results, startedAt);
}

function report(name, results, startedAt) {
  const failures = results.filter(({ problems }) => problems.length > 0);
  totals.passed += results.length - failures.length;
  totals.failed += failures.length;
  console.log(
    `${name}: ${results.length} cases, ${failures.length} failed, ${Math.round((Date.now() - startedAt) / 1000)} s`,
  );
  const counts = {};
  for (const { flow } of results) if (flow) counts[flow] = (counts[flow] ?? 0) + 1;
  if (Object.keys(counts).length > 1)
    console.log(
      `  ${Object.entries(counts)
        .map((entry) => entry.join(' '))
        .join(', ')}`,
    );
  for (const failure of failures) console.log(`  FAILED ${failure.name}: ${failure.problems.join('; ')}`);
}

/** A stack costs as much as forty cases to start, so short flows with the same settings share one. The long go first. */
function byStack(flows) {
  const isLong = ({ meetsCron, onlyAt }) => meetsCron && !onlyAt;
  const groups = [];
  for (const flow of flows.filter((each) => !isLong(each))) {
    const fits = (group) =>
      group.length < FLOWS_TO_A_STACK && isDeepStrictEqual(group[0].settings, flow.settings);
    (groups.find(fits) ?? groups[groups.push([]) - 1]).push(flow);
  }
  return [...flows.filter(isLong).map((flow) => [flow]), ...groups];
}

const flows = FLOWS.filter(({ name }) => isChosen(name));
if (values.record) {
  const startedAt = Date.now();
  const results = await recordHistories(services.shared, {
    isChosen: (name) => isChosen(name) && new RegExp(values.match).test(name),
    version: values.as?.replaceAll('.', '-'),
    concurrency: Number(values.concurrency),
  });
  report('histories', results, startedAt);
  if (results.length === 0) console.log('No flow or scenario of that name lacks a history.');
} else {
  // A flow spends much of its time waiting for time-outs, so a few stacks run at once.
  await pLimit(Number(values.lanes)).map(byStack(flows), (group) =>
    section(group.map(({ name }) => name).join(', '), group[0].settings, (stack) =>
      runMatrix(stack, group, { pick, concurrency: Number(values.concurrency) }),
    ),
  );
  if (isChosen('soak')) {
    const { shared, settings, outages, stop } = await prepareOutages(services);
    const chosen = outages.filter(({ name }) => new RegExp(values.match).test(name));
    const work = (stack) => soak(stack, chosen, Number(values.customers), random);
    await section('soak', settings, work, { ...shared, copies: 2 });
    await stop();
  }
}

await services.stop();
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exit(totals.failed > 0 || totals.passed === 0 ? 1 : 0);
