import { until } from './until.js';

/** What an operator can see of a run, and do to it. */
export function runClient(client, workflowId) {
  const handle = client.workflow.getHandle(workflowId);

  async function look() {
    const { status, searchAttributes } = await handle.describe();
    return {
      status: status.name,
      stage: searchAttributes.Stage?.[0],
      errorCode: searchAttributes.ErrorCode?.[0] ?? undefined,
    };
  }

  /** Of its activities, timers and markers, oldest first. */
  async function labels() {
    const summaries = (await handle.fetchHistory()).events.flatMap(
      (event) => event.userMetadata?.summary ?? [],
    );
    const [codec] = client.options.loadedDataConverter.payloadCodecs;
    return (await codec.decode(summaries)).map(({ data }) => JSON.parse(Buffer.from(data)));
  }

  return {
    handle,
    labels,
    look,
    signal: (name, ...input) => handle.signal(name, ...input),
    details: async () => (await handle.query('__temporal_workflow_metadata')).currentDetails,
    untilStage: (stage) => until(() => look().then((run) => run.stage === stage && run)),
    untilClosed: () => until(() => look().then((run) => run.status !== 'RUNNING' && run)),
  };
}
