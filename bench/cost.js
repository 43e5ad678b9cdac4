// What each main flow and an idle day cost. These are counts, so they need no quiet machine.
import { msToNumber } from '@temporalio/common';
import { DAY } from '../dist/domain/time.js';
import { SCHEDULES } from '../dist/temporal/schedules.js';
import { record } from '../test/chaos/cases.js';
import { flowNamed } from '../test/chaos/flows/index.js';
import { START_UP_CALLS } from '../test/chaos/trial.js';
import { watchRuns } from '../test/chaos/watcher.js';
import { scheduleHistories } from '../test/replay/record-flows.js';
import { actionsIn, FOR_A_SCHEDULE } from './actions.js';
import { many, printRow } from './tools.js';

/** Flows of the fault matrix, undisturbed. What prepares one counts too. */
const FLOWS = {
  signup: 'Signup, from asking for the code',
  'login-code': 'Sign-in with a mailed code',
  'password-reset': 'Password reset',
  'change-address': 'Address change',
  'support-case': 'Support case',
  'vpn-order': 'VPN order, from placing to activation',
  'esim-order': 'eSIM order, from placing to activation',
  'top-up': 'Top-up',
  upgrade: 'Plan change, with its settlement',
  cancel: "A line's cancellation",
};

const HEADINGS = ['Flow', 'Runs', 'History events', 'Provider calls', 'Temporal Cloud Actions'];

const sum = (values) => values.reduce((a, b) => a + b, 0);

const tally = (histories, calls) => [
  histories.length,
  sum(histories.map(({ events }) => events.length)),
  calls.filter(({ operation }) => !START_UP_CALLS.includes(operation)).length,
  sum(histories.map(actionsIn)),
];

/** Adopting a line is paid for once, and would count against its first change. */
const onRegisteredLine = (flow) => ({
  ...flow,
  async prepare(stack) {
    const person = await flow.prepare(stack);
    const { msisdn, serviceId, whmcsClientId: clientId } = person;
    if (serviceId) await stack.store.lineRegistry.assign({ msisdn }, { serviceId, clientId });
    return person;
  },
});

async function flowCost(stack, watcher, name) {
  const { person } = await record(stack, watcher, onRegisteredLine(flowNamed(name)), false);
  const histories = (await watcher.runsOf(person)).map(({ workflowId, runId }) =>
    stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory(),
  );
  return tally(await Promise.all(histories), await person.calls());
}

async function dailyCost(stack, schedule) {
  const callsBefore = (await stack.sandbox.calls()).length;
  const [{ history }] = await scheduleHistories(stack, schedule);
  const [runs, events, calls, actions] = tally([history], (await stack.sandbox.calls()).slice(callsBefore));
  const { intervals, calendars } = schedule.spec;
  const times = intervals ? DAY / msToNumber(intervals[0].every) : calendars.length;
  return [runs, events, calls, actions + FOR_A_SCHEDULE].map((count) => count * times);
}

export async function cost(stack) {
  const days = await many(SCHEDULES.length, (index) => dailyCost(stack, SCHEDULES[index]), 1);
  const watcher = watchRuns(stack);
  const names = Object.keys(FLOWS);
  const flows = await many(names.length, (index) => flowCost(stack, watcher, names[index]), 1);

  for (const [index, counts] of flows.entries()) printRow(HEADINGS, FLOWS[names[index]], ...counts);
  for (const [index, counts] of days.entries())
    printRow(HEADINGS, `A day of \`${SCHEDULES[index].scheduleId}\``, ...counts);
  printRow(HEADINGS, 'An idle day', ...days[0].map((_, column) => sum(days.map((day) => day[column]))));
}
