// Records what the replay set lacks. docs/reliability.md says when and how.
import pLimit from 'p-limit';
import { loopback } from '../../dist/cli/stack/environment.js';
import { startProcess } from '../../dist/cli/stack/index.js';
import { logPath } from '../../dist/cli/stack/services.js';
import { connectDatabase } from '../../dist/store/connections.js';
import { FLOWS, settingsOf } from '../chaos/flows/index.js';
import { CHAOS_SETTINGS } from '../chaos/matrix.js';
import { httpClient } from '../support/http.js';
import { APPROVALS_BY_HAND } from '../support/orders.js';
import { runClient } from '../support/runs.js';
import { startStack } from '../support/stack.js';
import { startSkippingStack } from '../support/time-skipping.js';
import { HISTORIES_KEY, isRecorded, writeHistory } from './histories.js';
import { flowHistories, scheduleHistories, unrecordedSchedules } from './record-flows.js';
import { endingOf, reaches } from './runs.js';
import { SCENARIOS } from './scenarios/index.js';

const SETTINGS = {
  ...CHAOS_SETTINGS,
  ...APPROVALS_BY_HAND,
  ...settingsOf(FLOWS),
  PAYLOAD_KEYS: HISTORIES_KEY,
};

async function scenarioHistories(stack, play) {
  const found = [];
  function add(workflowId, history) {
    const kind = endingOf(history)?.toLowerCase().replaceAll('_', '-') ?? 'waiting';
    const number = 1 + found.filter(({ state }) => state.startsWith(kind)).length;
    found.push({ state: number > 1 ? `${kind}-${number}` : kind, workflowId, history });
  }
  await play(stack, async (run, state, errorCode) => {
    const { workflowId } = run.handle;
    const history = await reaches(run, state, errorCode);
    const earlier = history.events[0].workflowExecutionStartedEventAttributes.continuedExecutionRunId;
    if (earlier) add(workflowId, await stack.temporal.workflow.getHandle(workflowId, earlier).fetchHistory());
    add(workflowId, history);
  });
  return found;
}

/** The time-skipping stack, with the API that the scenarios' customers use. */
async function startSkippingStackWithApi(shared) {
  const stack = await startSkippingStack(SETTINGS, shared);
  const api = await startProcess('api', stack.env, logPath(shared.settings, 'skipping-api'));
  const db = connectDatabase(stack.env.DATABASE_URL, console);
  return {
    ...stack,
    db,
    api: httpClient(loopback(stack.env.PORT)),
    run: (workflowId) => runClient(stack.temporal, workflowId),
    stop: () => Promise.all([api.stop('SIGKILL'), db.$disconnect()]).then(stack.stop),
  };
}

/** A recording is written whole or not at all. */
async function recordOn(stack, { name, histories }) {
  try {
    for (const history of await histories(stack)) writeHistory(name, history);
    console.log(`recorded ${name}`);
    return { name, problems: [] };
  } catch (error) {
    console.log(`could not record ${name}`);
    return { name, problems: [error.cause?.message ?? error.stack] };
  }
}

async function recordAll(start, recordings, concurrency) {
  if (recordings.length === 0) return [];
  const stack = await start();
  return pLimit(concurrency)
    .map(recordings, (recording) => recordOn(stack, recording))
    .finally(() => stack.stop());
}

/**
 * Records the chosen flows, scenarios and schedules that have no history yet, or none of this `version`.
 * Returns `{ name, problems }` for each.
 */
export async function recordHistories(shared, { isChosen, version, concurrency }) {
  const versioned = (name) => (version ? `${name}-${version}` : name);
  const wanted = [
    ...FLOWS.map((flow) => ({
      name: flow.name,
      needs: 'shared',
      histories: (stack) => flowHistories(stack, flow),
    })),
    ...SCENARIOS.map(({ play, ...rest }) => ({
      ...rest,
      histories: (stack) => scenarioHistories(stack, play),
    })),
  ]
    .filter(({ name }) => isChosen(name))
    .map((recording) => ({ ...recording, name: versioned(recording.name) }))
    .filter(({ name }) => !isRecorded(name));
  if (isChosen('schedule')) {
    for (const schedule of unrecordedSchedules(versioned('schedule')))
      wanted.push({
        name: versioned('schedule'),
        needs: 'alone',
        histories: (stack) => scheduleHistories(stack, schedule),
      });
  }
  const needing = (kind) => wanted.filter(({ needs }) => needs === kind);

  const results = await Promise.all([
    recordAll(() => startStack(SETTINGS, shared), needing('shared'), concurrency),
    recordAll(() => startStack(SETTINGS, shared), needing('alone'), 1),
    // A server each, since one scenario's skip would fire the timers of another.
    pLimit(1).map(needing('clock'), (each) => recordAll(() => startSkippingStackWithApi(shared), [each], 1)),
  ]);
  return results.flat(2);
}
