import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { SCHEDULES } from '../../dist/temporal/schedules.js';
import { until } from '../support/until.js';
import { record } from './cases.js';
import { Trial } from './trial.js';
import { watchRuns } from './watcher.js';

export const HISTORIES_FOLDER = 'test/histories';
/** The recorded payloads are encrypted, so replaying them also shows that stored payloads still open. */
export const HISTORIES_KEY = `recorded:${Buffer.alloc(32, 'histories').toString('base64')}`;

/** A file that exists is never replaced: it stands for the runs that an earlier release left open. */
export async function save({ temporal }, prefix, { type, workflowId, runId }) {
  const name = `${prefix}.${type}.json`;
  const path = `${HISTORIES_FOLDER}/${name}`;
  mkdirSync(HISTORIES_FOLDER, { recursive: true });
  if (!existsSync(path)) {
    const json = historyToJSON(await temporal.workflow.getHandle(workflowId, runId).fetchHistory());
    // These hold a failure's stack, which names the recording machine's folders and plays no part in a replay.
    const history = JSON.parse(json, (key, value) => (key === 'encodedAttributes' ? undefined : value));
    writeFileSync(path, `${JSON.stringify({ workflowId, history }).replaceAll(`@${hostname()}`, '@host')}\n`);
  }
  return { name, problems: [] };
}

/** Saves the runs of a flow as they are when done, undone, and waiting halfway for a call's answer. */
export async function recordFlow(stack, flow) {
  const watcher = watchRuns(stack);
  async function saveRuns(state, { person, earlier }) {
    const runs = (await watcher.runsOf(person)).filter(({ runId }) => !earlier.includes(runId));
    return Promise.all(
      [...new Map(runs.map((run) => [run.type, run])).values()].map((run) =>
        save(stack, `${flow.name}.${state}`, run),
      ),
    );
  }

  const done = await record(stack, watcher, flow, false);
  const saved = [await saveRuns('done', done)];
  if (flow.undoneBy) saved.push(await saveRuns('undone', await record(stack, watcher, flow, true)));

  const calls = await done.calls();
  if (calls.length > 0) {
    const waiting = await Trial.prepare(stack, watcher, flow);
    const faultId = await waiting.person.fault({ ...calls[Math.floor(calls.length / 2)], fault: 'stall' });
    waiting.start().catch(() => undefined);
    await waiting.untilHit(faultId);
    saved.push(await saveRuns('waiting', waiting));
  }
  return saved.flat();
}

export function recordSchedules(stack) {
  return Promise.all(
    SCHEDULES.map(async ({ scheduleId, action }) => {
      const schedule = stack.temporal.schedule.getHandle(scheduleId);
      await schedule.trigger();
      const { workflowId } = await until(
        async () => (await schedule.describe()).info.recentActions[0].action.workflow,
      );
      await stack.run(workflowId).untilClosed();
      return save(stack, 'schedule.done', { type: action.workflowType.name, workflowId });
    }),
  );
}
