// `npm run year`. docs/reliability.md says what it plays and how it is judged.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { ACTION_NAMES } from './actions/index.js';
import { NEWCOMERS } from './record.js';
import { countsReport, failureReport, faultLine, flagsOf } from './report.js';

const FOLDER = '.data/year';

/** Between them, each pair of profile, billing style and tax mode. */
const SIX_SEEDS = [
  { seed: 1, profile: 'plain', billing: 'anniversary', tax: 'inclusive' },
  { seed: 2, profile: 'strict', billing: 'prorata', tax: 'inclusive' },
  { seed: 3, profile: 'plain', billing: 'prorata', tax: 'exclusive' },
  { seed: 4, profile: 'strict', billing: 'anniversary', tax: 'exclusive' },
  { seed: 5, profile: 'strict', billing: 'anniversary', tax: 'inclusive' },
  { seed: 6, profile: 'plain', billing: 'prorata', tax: 'inclusive' },
];

const USAGE = `npm run year -- [--seed N] [--customers N] [--months N] [--pace N] [--only N,N]
                [--profile plain|strict] [--billing anniversary|prorata] [--tax inclusive|exclusive]
npm run year -- --all    # six seeds, which must play every action between them`;

const count = z.coerce.number().int().min(1);
const flags = z.object({
  seed: count.default(1),
  customers: count.max(NEWCOMERS - 1).default(60),
  months: count.max(24).default(12),
  pace: count.max(10).default(1),
  only: z
    .string()
    .transform((list) => list.split(','))
    .pipe(count.array())
    .optional(),
  profile: z.string().optional(),
  billing: z.enum(['anniversary', 'prorata']).optional(),
  tax: z.enum(['inclusive', 'exclusive']).optional(),
});

function readFlags() {
  try {
    const strings = Object.fromEntries(Object.keys(flags.shape).map((name) => [name, { type: 'string' }]));
    const { values } = parseArgs({ options: { ...strings, all: { type: 'boolean' } } });
    const given = flags.parse(values);
    return { ...SIX_SEEDS[(given.seed - 1) % SIX_SEEDS.length], ...given, all: values.all };
  } catch (error) {
    console.error(`${error instanceof z.ZodError ? z.prettifyError(error) : error.message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

const countsFile = (seed) => `${FOLDER}/counts-${seed}.json`;

async function playOne(options) {
  const { playYear } = await import('./play.js');
  const evidence = `${FOLDER}/seed-${options.seed}${options.only ? `-only-${options.only.join('-')}` : ''}`;
  const seconds = () => `${Math.round(performance.now() / 1000)} s`;
  console.log(`The year: ${flagsOf(options)}`);
  const result = await playYear(
    { ...options, evidence },
    {
      onFault: (fault) =>
        console.log(`! ${fault.customer ? `Customer ${fault.customer}, ` : ''}${faultLine(fault)}`),
      onDay: (day) => day.endsWith('-01') && console.log(`${day} after ${seconds()}`),
    },
  );
  const { faults, counts, customerYears } = result;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(countsFile(options.seed), JSON.stringify({ counts, customerYears }));
  console.log(`\n${countsReport(result)}\n`);
  if (faults.length > 0) console.log(`${failureReport(result)}\n\nThe records and logs are in ${evidence}.`);
  console.log(`${faults.length > 0 ? `${faults.length} faults` : 'Passed'} after ${seconds()}.`);
  return faults.length === 0;
}

/** A process for each, since a year moves its process's clock. */
function playAll({ customers, months, pace }) {
  const total = { counts: { actions: {}, findings: {}, worked: {}, stuck: {} }, customerYears: 0 };
  const failed = SIX_SEEDS.map(({ seed }) => seed).filter((seed) => {
    rmSync(countsFile(seed), { force: true });
    const words = [
      process.argv[1],
      '--seed',
      seed,
      '--customers',
      customers,
      '--months',
      months,
      '--pace',
      pace,
    ];
    if (spawnSync(process.execPath, words.map(String), { stdio: 'inherit' }).status !== 0) return true;
    const { counts, customerYears } = JSON.parse(readFileSync(countsFile(seed), 'utf8'));
    total.customerYears += customerYears;
    for (const [table, sums] of Object.entries(total.counts))
      for (const [name, times] of Object.entries(counts[table])) sums[name] = (sums[name] ?? 0) + times;
    return false;
  });
  const unplayed = ACTION_NAMES.filter((name) => !total.counts.actions[name]);
  console.log(`\nThe seeds that passed, together\n\n${countsReport(total)}\n`);
  if (failed.length > 0) console.log(`These seeds failed: ${failed.join(', ')}`);
  if (unplayed.length > 0) console.log(`These actions never occurred: ${unplayed.join(', ')}`);
  return failed.length === 0 && unplayed.length === 0;
}

const options = readFlags();
process.exit((await (options.all ? playAll : playOne)(options)) ? 0 : 1);
