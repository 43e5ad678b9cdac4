import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dayOf, HOUR } from './calendar.js';
import { NEWCOMERS } from './record.js';

const STORY_LINES = 14;
const FAULTS_SHOWN = 4;
const TABLES = ['findings', 'line_operations', 'line_ownerships', 'settlements'];

export const flagsOf = ({ seed, months, pace, profile, billing, tax }) =>
  `--seed ${seed} --months ${months} --pace ${pace} --profile ${profile} --billing ${billing} --tax ${tax}`;

export const faultLine = ({ at, rule, text }) =>
  `${dayOf(at)} ${rule === 'script' ? '' : `Rule ${rule}: `}${text}`;

function storyLine({ at, who, action, text }) {
  const time = new Date(at + 9 * HOUR).toISOString().slice(0, 16).replace('T', ' ');
  return `${time} ${who} ${[action, text].filter(Boolean).join(': ')}`;
}

/** For each customer who met a fault: the faults, the story up to the first, and the command that plays it again. */
export function failureReport({ options, record, faults }) {
  const numbers = [...new Set(faults.map(({ customer }) => customer))];
  return numbers
    .map((n) => {
      const own = faults.filter(({ customer }) => customer === n);
      const shown = own.slice(0, FAULTS_SHOWN).map((fault) => fault.stack ?? faultLine(fault));
      const story = record.customers.find((customer) => customer.n === n)?.story ?? [];
      const lines = story
        .filter(({ at }) => at <= own[0].at)
        .sort((a, b) => a.at - b.at)
        .slice(-STORY_LINES);
      const who = n ? `--only ${n % NEWCOMERS}` : `--customers ${options.customers}`;
      return [
        n ? `Customer ${n}` : 'No one customer',
        ...shown.map((line) => `  ! ${line}`),
        ...(own.length > shown.length ? [`  ! and ${own.length - shown.length} more`] : []),
        ...lines.map((line) => `    ${storyLine(line)}`),
        ...(own.find(({ evidence }) => evidence?.length)?.evidence ?? []).map((row) => `    | ${row}`),
        `  npm run year -- ${flagsOf(options)} ${who}`,
      ].join('\n');
    })
    .join('\n\n');
}

const listed = (counts) =>
  Object.entries(counts)
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${name} ${count}`)
    .join(', ') || 'none';

export function countsReport({ counts: { actions, findings, worked, stuck }, customerYears }) {
  const rate = (counts) =>
    ((100 * Object.values(counts).reduce((a, b) => a + b, 0)) / customerYears).toFixed(0);
  return [
    `Actions: ${listed(actions)}`,
    `Findings: ${listed(findings)}`,
    `Findings that staff worked: ${listed(worked)}`,
    `Stuck runs that staff worked: ${listed(stuck)}`,
    `In ${customerYears.toFixed(1)} customer-years. For each 100, staff worked ${rate(worked)} findings and ${rate(stuck)} stuck runs.`,
  ].join('\n\n');
}

/** Enough to diagnose a failed year without playing it again. */
export async function keepEvidence({ world, record, faults }, options) {
  const { evidence: folder } = options;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const keep = (name, value) =>
    writeFileSync(
      join(folder, `${name}.json`),
      JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? Number(each) : each), 1),
    );
  writeFileSync(join(folder, 'report.txt'), failureReport({ options, record, faults }));
  keep('record', record);
  keep('faults', faults);
  keep('state', await world.sandbox.state());
  keep('mail', await world.sandbox.mail());
  for (const table of TABLES) keep(table, await world.db.$queryRawUnsafe(`SELECT * FROM ${table}`));
  cpSync(world.logs, join(folder, 'logs'), { recursive: true });
}
