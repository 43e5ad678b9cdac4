// How a scenario follows a run. It reads history, which the time-skipping server reports as the real one does.
import { randomUUID } from 'node:crypto';
import { requestId } from '../../dist/providers/request-id.js';
import { until } from '../support/until.js';

const PATIENCE_MS = 90_000;
const ENDINGS = {
  workflowExecutionCompleted: 'COMPLETED',
  workflowExecutionFailed: 'FAILED',
  workflowExecutionCanceled: 'CANCELLED',
  workflowExecutionContinuedAsNew: 'CONTINUED_AS_NEW',
};

const kindOf = (event) => event.attributes.replace('EventAttributes', '');
const countOf = (events, kinds) => events.filter((event) => kinds.test(kindOf(event))).length;

export const endingOf = ({ events }) => ENDINGS[kindOf(events.at(-1))];

function searchAttribute({ events }, name) {
  const payload = events
    .map((event) => event.upsertWorkflowSearchAttributesEventAttributes?.searchAttributes.indexedFields[name])
    .findLast(Boolean);
  return payload?.data?.length > 0 ? [JSON.parse(Buffer.from(payload.data))].flat()[0] : undefined;
}

const isIdle = ({ events }) =>
  events.map(kindOf).findLast((kind) => kind.startsWith('workflowTask')) === 'workflowTaskCompleted' &&
  countOf(events, /^activityTaskScheduled/) ===
    countOf(events, /^activityTask(Completed|Failed|TimedOut|Canceled)/);

/** Waits until a run has ended with the status `state`, or has nothing to do at the stage `state`. Returns its history. */
export function reaches(run, state, errorCode) {
  return until(async () => {
    const history = await run.handle.fetchHistory();
    const now = endingOf(history) ?? (isIdle(history) ? searchAttribute(history, 'Stage') : 'at work');
    const code = searchAttribute(history, 'ErrorCode');
    if (now === state && (!errorCode || code === errorCode)) return history;
    throw new Error(
      `${run.handle.workflowId} should be ${state} ${errorCode ?? ''}, but is ${now} ${code ?? ''}`,
    );
  }, PATIENCE_MS);
}

/** Waits until the run has `count` events of a kind, such as `timerFired`. */
export const untilEvents = (run, kind, count = 1) =>
  until(
    async () => countOf((await run.handle.fetchHistory()).events, new RegExp(kind)) >= count,
    PATIENCE_MS,
  );

export const untilCalled = (person, operation, count = 1) =>
  until(
    async () => (await person.calls()).filter((call) => call.operation.includes(operation)).length >= count,
    PATIENCE_MS,
  );

/** Takes the history past the length at which a run that loops continues as new, with signals that change nothing. */
export async function lengthen(run) {
  const { runId, historyLength } = await run.handle.describe();
  const hasMovedOn = async () => (await run.handle.describe()).runId !== runId;
  for (let length = historyLength; length <= 1000 && !(await hasMovedOn()); length += 50)
    await Promise.all(Array.from({ length: 50 }, () => run.signal('resolve')));
}

/** Starts a workflow whose calls are the person's, so that their faults apply. */
export async function startFor(stack, person, type, args = [], workflowId = `${type}-${randomUUID()}`) {
  await requestId.run(person.requestId, () =>
    stack.temporal.workflow.start(type, { workflowId, taskQueue: 'kaitsu', args }),
  );
  return stack.run(workflowId);
}

/** The person's newest run of a type, for those whose id the API does not tell. */
export async function runOf({ temporal, run }, person, type) {
  const isTheirs = ({ history }) => {
    const header = history.events[0].workflowExecutionStartedEventAttributes.header?.fields['request-id'];
    return header && JSON.parse(Buffer.from(header.data)) === person.requestId;
  };
  return until(async () => {
    for await (const found of temporal.workflow.list({ query: `WorkflowType = "${type}"` }).intoHistories())
      if (isTheirs(found)) return run(found.workflowId);
  }, PATIENCE_MS);
}

/** Reset in Web UI, to the workflow task that scheduled an activity, or else to the first. */
export async function reset({ temporal }, { handle }, activity) {
  const { events } = await handle.fetchHistory();
  const scheduled = events
    .map((event) => event.activityTaskScheduledEventAttributes)
    .find((attributes) => activity && attributes?.activityType.name === activity);
  await temporal.workflowService.resetWorkflowExecution({
    namespace: temporal.options.namespace,
    workflowExecution: { workflowId: handle.workflowId },
    workflowTaskFinishEventId:
      scheduled?.workflowTaskCompletedEventId ??
      events.find((event) => event.workflowTaskCompletedEventAttributes).eventId,
    requestId: randomUUID(),
  });
}
