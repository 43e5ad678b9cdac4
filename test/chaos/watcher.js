import { setTimeout as sleep } from 'node:timers/promises';

const PAUSE_MS = 600;
/** A run can reach the index after a later one has. */
const INDEX_LAG_MS = 5000;

/** Follows every run in a stack, and tells whose it is by the request id that it started with. */
export function watchRuns({ temporal }) {
  const { namespace } = temporal.options;
  const owners = new Map();
  const runs = new Map();
  let since = new Date(0);
  let reading = Promise.resolve();
  let queued;

  async function ownerOf({ workflowId, runId }) {
    const request = { namespace, execution: { workflowId, runId }, maximumPageSize: 1 };
    const { history } = await temporal.workflowService.getWorkflowExecutionHistory(request);
    const header = history.events[0].workflowExecutionStartedEventAttributes.header?.fields?.['request-id'];
    return header && JSON.parse(Buffer.from(header.data).toString());
  }

  async function read() {
    const startedAt = Date.now();
    const query = `ExecutionStatus = "Running" OR CloseTime > "${since.toISOString()}"`;
    for await (const { workflowId, runId, type, status, searchAttributes } of temporal.workflow.list({
      query,
    })) {
      if (!owners.has(runId)) owners.set(runId, await ownerOf({ workflowId, runId }));
      runs.set(runId, {
        workflowId,
        runId,
        type,
        isOpen: status.name === 'RUNNING',
        stage: searchAttributes.Stage?.[0],
      });
    }
    since = new Date(startedAt - INDEX_LAG_MS);
  }

  return {
    /** The person's runs, from a reading of the index that all who ask at the same time share. */
    async runsOf({ requestId }) {
      await (queued ??= reading.then(() => {
        queued = undefined;
        const next = read();
        reading = next.catch(() => undefined).then(() => sleep(PAUSE_MS));
        return next;
      }));
      return [...runs.values()].filter(({ runId }) => owners.get(runId) === requestId);
    },
  };
}
