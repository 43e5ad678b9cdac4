import type { Client, WorkflowExecutionInfo } from '@temporalio/client';
import { accessIds } from '../../domain/access/ids.ts';
import { processIds, workflowIds } from '../../domain/ids.ts';
import { SECOND } from '../../domain/time.ts';
import type { WebUiLinks } from '../../temporal/web-ui.ts';
import { SEARCH_ATTRIBUTES } from '../../workflows/messages.ts';

const RUNS_SHOWN = 50;
/** Reading a closed run's details has a worker replay it. */
const CLOSED_RUNS_READ = 10;

export interface RunKeys {
  sfAccountIds: string[];
  emailHashes: string[];
  workflowIds: string[];
}

/** Runs that let a person in know no Account yet, and are found by their ids. */
function queryFor({ sfAccountIds, emailHashes, workflowIds: known }: RunKeys): string {
  const ids = emailHashes.flatMap((hash) => [workflowIds.verification(hash), accessIds.signInCodes(hash)]);
  return [
    ...sfAccountIds.map((id) => `${SEARCH_ATTRIBUTES.sfAccountId.name} = "${id}"`),
    ...[...ids, ...known].map((id) => `WorkflowId = "${id}"`),
    ...emailHashes.map((hash) => `WorkflowId STARTS_WITH "${processIds.signup(hash)}"`),
  ].join(' OR ');
}

/** What Web UI shows as Current Details, as plain paragraphs. None if no worker answers. */
async function detailsOf(temporal: Client, { workflowId, runId }: WorkflowExecutionInfo): Promise<string[]> {
  const ask = () =>
    temporal.workflow
      .getHandle(workflowId, runId)
      .query<{ currentDetails?: string }>('__temporal_workflow_metadata');
  const metadata = await temporal.withDeadline(Date.now() + 5 * SECOND, ask).catch(() => undefined);
  const paragraphs = metadata?.currentDetails?.replace(/\\(.)|\*\*/g, '$1').split('\n\n') ?? [];
  return paragraphs.filter((paragraph) => paragraph !== 'Done.');
}

/** Newest first. */
export async function listRuns(temporal: Client, webUi: WebUiLinks, keys: RunKeys) {
  const query = queryFor(keys);
  if (!query) return [];
  const runs: WorkflowExecutionInfo[] = [];
  await temporal.withDeadline(Date.now() + 10 * SECOND, async () => {
    // Temporal lists the open ones first, so the limit never hides one.
    for await (const run of temporal.workflow.list({ query })) if (runs.push(run) === RUNS_SHOWN) break;
  });
  runs.sort((a, b) => b.startTime.getTime() - a.startTime.getTime());
  return Promise.all(
    runs.map(async (run, index) => ({
      workflowId: run.workflowId,
      runId: run.runId,
      type: run.type,
      startedAt: run.startTime,
      status: run.status.name,
      stage: run.typedSearchAttributes.get(SEARCH_ATTRIBUTES.stage),
      errorCode: run.typedSearchAttributes.get(SEARCH_ATTRIBUTES.errorCode),
      details: !run.closeTime || index < CLOSED_RUNS_READ ? await detailsOf(temporal, run) : [],
      url: `${webUi.toRun(run.workflowId)}/${run.runId}/history`,
    })),
  );
}
