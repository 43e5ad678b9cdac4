// What is recorded without a scenario: the flows of the fault matrix, and the schedules.
import { SCHEDULES } from '../../dist/temporal/schedules.js';
import { record } from '../chaos/cases.js';
import { Trial } from '../chaos/trial.js';
import { watchRuns } from '../chaos/watcher.js';
import { until } from '../support/until.js';
import { historyFiles, partsOf } from './histories.js';

/** The runs of a flow as they are when done, undone, and waiting halfway for a call's answer. */
export async function flowHistories(stack, flow) {
  const watcher = watchRuns(stack);
  const found = [];
  async function keepRuns(state, { person, earlier }) {
    const runs = (await watcher.runsOf(person)).filter(({ runId }) => !earlier.includes(runId));
    for (const { workflowId, runId } of new Map(runs.map((run) => [run.type, run])).values()) {
      const history = await stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory();
      found.push({ state, workflowId, history });
    }
  }

  const done = await record(stack, watcher, flow, false);
  await keepRuns('done', done);
  if (flow.undoneBy) await keepRuns('undone', await record(stack, watcher, flow, true));

  const calls = await done.calls();
  if (calls.length > 0) {
    const waiting = await Trial.prepare(stack, watcher, flow);
    const { provider, operation, skip } = calls[Math.floor(calls.length / 2)];
    const faultId = await waiting.person.fault({ provider, operation, skip, fault: 'stall' });
    waiting.start().catch(() => undefined);
    await waiting.untilHit(faultId);
    await keepRuns('waiting', waiting);
  }
  return found;
}

/** The schedules whose workflow has no history in the recording `name`. */
export function unrecordedSchedules(name) {
  const recorded = historyFiles()
    .map(partsOf)
    .filter(({ recording }) => recording === name);
  return SCHEDULES.filter(({ action }) => !recorded.some(({ type }) => type === action.workflowType.name));
}

export async function scheduleHistories(stack, { scheduleId }) {
  const schedule = stack.temporal.schedule.getHandle(scheduleId);
  await schedule.trigger();
  const { workflowId } = await until(
    async () => (await schedule.describe()).info.recentActions[0].action.workflow,
  );
  const run = stack.run(workflowId);
  await run.untilClosed();
  return [{ state: 'done', workflowId, history: await run.handle.fetchHistory() }];
}
