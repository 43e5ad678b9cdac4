import { mkdirSync, writeFileSync } from 'node:fs';
import { historyToJSON } from '@temporalio/common/lib/proto-utils.js';
import { record } from './cases.js';
import { Trial } from './trial.js';
import { watchRuns } from './watcher.js';

export const HISTORIES_FOLDER = 'test/histories';
/** The recorded payloads are encrypted, so replaying them also shows that stored payloads still open. */
export const HISTORIES_KEY = `recorded:${Buffer.alloc(32, 'histories').toString('base64')}`;

/** Saves the runs of a flow as they are when waiting, done and undone. A file that exists is never replaced. */
export async function recordHistories(stack, flow) {
  const watcher = watchRuns(stack);
  const results = [];
  mkdirSync(HISTORIES_FOLDER, { recursive: true });

  async function save(state, { person, earlier }) {
    const runs = (await watcher.runsOf(person)).filter(({ runId }) => !earlier.includes(runId));
    for (const { type, workflowId, runId } of new Map(runs.map((run) => [run.type, run])).values()) {
      const history = await stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory();
      const name = `${flow.name}.${state}.${type}.json`;
      // A worker's identity holds the name of the machine that it ran on.
      const json = JSON.stringify(
        { workflowId, history: JSON.parse(historyToJSON(history)) },
        (key, value) =>
          ['identity', 'name'].includes(key) && typeof value === 'string'
            ? value.replace(/^\d+@[^-]+/, 'worker')
            : value,
      );
      try {
        writeFileSync(`${HISTORIES_FOLDER}/${name}`, `${json}\n`, { flag: 'wx' });
      } catch (error) {
        if (error.code !== 'EEXIST') throw error;
      }
      results.push({ name, problems: [] });
    }
  }

  const done = await record(stack, watcher, flow, false);
  await save('done', done);
  if (flow.undoneBy) await save('undone', await record(stack, watcher, flow, true));

  // Waiting: stopped halfway, at a call that gets no answer.
  const calls = await done.calls();
  const waiting = await Trial.prepare(stack, watcher, flow);
  if (calls.length === 0) return results;
  const faultId = await waiting.person.fault({ ...calls[Math.floor(calls.length / 2)], fault: 'stall' });
  waiting.start().catch(() => undefined);
  await waiting.untilHit(faultId);
  await save('waiting', waiting);
  return results;
}
