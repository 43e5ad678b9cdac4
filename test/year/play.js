// The run loop: each day the cron and the audit run, the judge looks, and then customers, staff and providers act.
import { ok } from '../support/http.js';
import { addDays, DAY, firstOfMonth, instantOf } from './calendar.js';
import { createJudge } from './judge/index.js';
import { Life } from './life.js';
import { followRequests } from './portal/requests.js';
import { mendSideEffects, openRequests } from './record.js';
import { keepEvidence } from './report.js';
import { isAbout, openFindings } from './staff/findings.js';
import { isGivenUp, requestOf } from './staff/stuck-runs.js';
import { startWorld } from './world/index.js';

const NIGHT_HOUR = 4;
/** After the year nobody starts anything, and what is under way has this long to end. */
const MOST_QUIET_DAYS = 90;

/** Each year ends with a March, so that even a short one has its February. An odd seed's is a leap year's. */
const dayAfterYear = (seed) => `${seed % 2 ? 2032 : 2033}-04-01`;

async function shownPrices({ api }) {
  const pages = await Promise.all(
    ['sim', 'internet', 'vpn'].map((type) => api.get(`/api/public/services/${type}`)),
  );
  const items = pages.flatMap((page) => Object.values(ok(page)).flat());
  return Object.fromEntries(items.map(({ sku, price }) => [sku, price]));
}

function newYear(world, record, onFault) {
  const year = { world, record, lives: [], faults: [], seenFindings: new Set() };
  year.counts = { actions: {}, findings: {}, worked: {}, stuck: {} };
  year.count = (table, name) => (year.counts[table][name] = (year.counts[table][name] ?? 0) + 1);
  year.fail = (fault) => {
    const isKnown = ({ customer, rule, text }) =>
      customer === fault.customer && rule === fault.rule && text === fault.text;
    if (year.faults.some(isKnown)) return;
    year.faults.push({ ...fault, at: Date.now() });
    onFault(year.faults.at(-1));
  };
  return year;
}

/** Plays all that is planned before an instant, in order. */
async function playUntil({ lives, world }, instant) {
  for (;;) {
    const steps = lives.flatMap(({ agenda }) => agenda).filter(({ at }) => at < instant);
    const [step] = steps.sort((a, b) => a.at - b.at);
    await world.skipTo(new Date(step?.at ?? instant));
    if (!step) return;
    await step.life.take(step);
  }
}

/** Staff take up to three days over a finding, and look at a stuck run that day. */
function handOutWork(year, findings, stuck, dawn) {
  for (const life of year.lives) {
    life.instant = dawn;
    if (!findings.some((finding) => isAbout(finding, life.customer))) mendSideEffects(life.customer);
    if (!life.hasFindingInHand && findings.some((finding) => isAbout(finding, life.customer))) {
      life.hasFindingInHand = true;
      life.inDays(0, life.random.chance(0.5) ? 0 : 3, 'work-finding');
    }
    for (const run of stuck) {
      const request = requestOf(run, life.customer);
      if (request && !isGivenUp(request)) life.inDays(0, 0, 'work-stuck-run', run.workflowId);
    }
  }
  for (const run of stuck.filter((each) => !year.lives.some(({ customer }) => requestOf(each, customer))))
    year.fail({ rule: 6, text: `${run.workflowId} needs an operator for no reason: ${run.details}` });
}

/** Returns whether anything is still open. */
async function morning(year, day) {
  const { world, judge, lives } = year;
  await world.night();
  await followRequests(lives, world);
  const findings = await openFindings(world);
  const stuck = await world.stuckRuns();
  for (const { id, kind } of findings.filter((each) => !year.seenFindings.has(each.id))) {
    year.seenFindings.add(id);
    year.count('findings', kind);
  }
  (await judge.morning({ day, findings })).forEach(year.fail);
  handOutWork(year, findings, stuck, instantOf(day, NIGHT_HOUR));
  const isWaiting = ({ agenda, customer }) =>
    agenda.length > 0 || openRequests(customer).some((each) => !isGivenUp(each));
  return findings.length > 0 || lives.some(isWaiting);
}

async function playDays(year, onDay) {
  const { record, world, lives, judge, endsAt } = year;
  let day = record.firstDay;
  for (let quietDays = 0; quietDays < 2 && instantOf(day) < endsAt + MOST_QUIET_DAYS * DAY;) {
    day = addDays(day, 1);
    await playUntil(year, instantOf(day, NIGHT_HOUR));
    const isBusy = await morning(year, day);
    quietDays = isBusy || instantOf(day) < endsAt ? 0 : quietDays + 1;
    await onDay(day);
  }
  record.lastDay = day;
  (await judge.end({ day, findings: await openFindings(world) })).forEach(year.fail);
  for (const life of lives) life.at(Date.now(), 'look-back');
  await playUntil(year, Date.now() + 1);
}

/** `only` lists the customers who play, out of `customers`. With `evidence`, a folder gets what a diagnosis needs. */
export async function playYear(options, { onFault = () => {}, onDay = () => {} } = {}) {
  const { seed, customers, months, pace, profile, billing, tax, only, evidence } = options;
  const firstDay = firstOfMonth(dayAfterYear(seed), -months);
  const start = instantOf(firstDay, 9);
  const world = await startWorld({ profile, billing, tax, start: new Date(start) });
  const record = { seed, pace, profile, billing, tax, firstDay, customers: [] };
  const year = newYear(world, record, onFault);
  try {
    record.prices = await shownPrices(world);
    year.judge = createJudge({ world, record });
    year.endsAt = instantOf(dayAfterYear(seed));
    for (const n of only ?? Array.from({ length: customers }, (_, index) => index + 1))
      new Life(year, n, start).begin((year.endsAt - start) / DAY);
    let kept = 0;
    await playDays(year, async (day) => {
      onDay(day);
      // So that a fault can be studied while the year goes on.
      if (evidence && year.faults.length > kept) await keepEvidence(year, options);
      kept = year.faults.length;
    });
  } catch (error) {
    year.fail({ rule: 'script', text: `the year broke off: ${error.message}`, stack: error.stack });
  }
  try {
    if (evidence) await keepEvidence(year, options);
    const { faults, counts, endsAt } = year;
    const years = record.customers.map(
      ({ story: [first] }) => Math.max(endsAt - (first?.at ?? endsAt), 0) / (365 * DAY),
    );
    return {
      options,
      record,
      faults,
      counts,
      customerYears: years.reduce((a, b) => a + b, 0),
    };
  } finally {
    await world.stop();
  }
}
