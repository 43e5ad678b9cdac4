// Processor time by process, from Linux's /proc. Unlike a duration, it changes little when the machine is busy.
import { existsSync, readdirSync, readFileSync } from 'node:fs';

const MS_A_TICK = 10;

/** A process belongs to the first part whose pattern fits its command line. */
const PARTS = {
  Postgres: /^[^\0]*postgres/,
  Redis: /^[^\0]*(valkey|redis)/,
  Temporal: /^[^\0]*temporal/,
  Workers: /worker/,
  API: /\0api\0/,
  'The sandbox and the benchmark': /^/,
};

function readProcess(pid) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.split(') ').at(-1).split(' ').map(Number);
    // Its own time, and that of its children that have ended, as Postgres's do.
    const ticks = fields[11] + fields[12] + fields[13] + fields[14];
    return { pid, parent: fields[1], ticks, command: readFileSync(`/proc/${pid}/cmdline`, 'utf8') };
  } catch {
    return [];
  }
}

function family() {
  const all = readdirSync('/proc').map(Number).filter(Boolean).flatMap(readProcess);
  const members = all.filter(({ pid }) => pid === process.pid);
  for (const member of members) members.push(...all.filter(({ parent }) => parent === member.pid));
  return members;
}

/** Adds up what this process and its descendants spend during each `work` that it is given. */
export function processorMeter() {
  const spent = Object.fromEntries(Object.keys(PARTS).map((part) => [part, []]));

  function totals() {
    const byPart = Object.fromEntries(Object.keys(PARTS).map((part) => [part, 0]));
    for (const { command, ticks } of existsSync('/proc') ? family() : [])
      byPart[Object.keys(PARTS).find((part) => PARTS[part].test(command))] += ticks * MS_A_TICK;
    return byPart;
  }

  return {
    async around(work) {
      const before = totals();
      const result = await work();
      for (const [part, ms] of Object.entries(totals())) spent[part].push(ms - before[part]);
      return result;
    },

    /** Milliseconds by part, as the mean of the last `count` pieces of work. */
    meanOfLast: (count) =>
      Object.fromEntries(
        Object.entries(spent).map(([part, all]) => [part, all.slice(-count).reduce((a, b) => a + b) / count]),
      ),
  };
}
