// The fault matrix and the soak. docs/reliability.md describes the method.
import { parseArgs } from 'node:util';
import pLimit from 'p-limit';
import { recordHistories } from '../replay/record.js';
import { startServices } from '../support/services.js';
import { startStack } from '../support/stack.js';
import { FLOWS } from './flows/index.js';
import { CHAOS_SETTINGS, runMatrix, sample, seeded } from './matrix.js';
import { soak } from './soak.js';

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
    lanes: { type: 'string', default: '3' },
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

const services = await startServices();
const totals = { passed: 0, failed: 0 };

async function section(name, settings, work) {
  const startedAt = Date.now();
  const stack = await startStack({ ...CHAOS_SETTINGS, ...settings }, services.shared);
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
  for (const failure of failures) console.log(`  FAILED ${failure.name}: ${failure.problems.join('; ')}`);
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
  // A flow spends much of its time waiting for time-outs, so a few run at once.
  await pLimit(Number(values.lanes)).map(flows, (flow) =>
    section(flow.name, flow.settings, (stack) =>
      runMatrix(stack, [flow], { pick, concurrency: Number(values.concurrency) }),
    ),
  );
  if (isChosen('soak'))
    await section('soak', {}, (stack) => soak(stack, services, Number(values.customers), random));
}

await services.stop();
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exit(totals.failed > 0 || totals.passed === 0 ? 1 : 0);
