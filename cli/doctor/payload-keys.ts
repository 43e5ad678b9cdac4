// Whether PAYLOAD_KEYS opens what Temporal holds. The raw service is used, since the client would decode and throw.
import { isGrpcServiceError, type Client } from '@temporalio/client';
import type { Payload } from '@temporalio/common';
import { status } from '@grpc/grpc-js';
import { EncryptionCodec } from '../../temporal/codec.ts';
import { SCHEDULES } from '../../temporal/schedules.ts';
import { KEYS_ADVICE } from '../commands/migrate.ts';
import type { Settings } from '../settings/schema.ts';
import { reasonOf, type Remark } from './check.ts';

const MAX_PAGES = 20;
/** How many of the oldest open runs are read, and of the newest. A key that was dropped sealed the oldest. */
const SAMPLE = 10;

interface Sealed {
  holder: string;
  payloads: (Payload | null | undefined)[];
}

function unlessMissing(error: unknown): undefined {
  if (isGrpcServiceError(error) && error.code === status.NOT_FOUND) return undefined;
  throw error;
}

async function ofSchedule({ workflowService, options }: Client, scheduleId: string): Promise<Sealed> {
  const { namespace } = options;
  const reply = await workflowService.describeSchedule({ namespace, scheduleId }).catch(unlessMissing);
  const summary = reply?.schedule?.action?.startWorkflow?.userMetadata?.summary;
  return { holder: `The schedule ${scheduleId}`, payloads: [summary] };
}

async function ofRun({ workflowService, options }: Client, workflowId: string): Promise<Sealed> {
  const request = { namespace: options.namespace, execution: { workflowId }, maximumPageSize: 100 };
  const reply = await workflowService.getWorkflowExecutionHistory(request).catch(unlessMissing);
  const payloads = (reply?.history?.events ?? []).flatMap((event) => [
    event.userMetadata?.summary,
    event.workflowExecutionStartedEventAttributes?.input?.payloads?.[0],
  ]);
  return { holder: `The open run ${workflowId}`, payloads };
}

async function sampleOfOpenRuns({ workflowService, options }: Client): Promise<string[]> {
  const request = { namespace: options.namespace, query: 'ExecutionStatus="Running"', pageSize: 1000 };
  const ids: string[] = [];
  let nextPageToken: Uint8Array | undefined;
  for (let page = 0; page < MAX_PAGES && nextPageToken?.length !== 0; page++) {
    const reply = await workflowService.listWorkflowExecutions({ ...request, nextPageToken });
    ids.push(...reply.executions.flatMap(({ execution }) => execution?.workflowId ?? []));
    nextPageToken = reply.nextPageToken;
  }
  return [...new Set([...ids.slice(0, SAMPLE), ...ids.slice(-SAMPLE)])];
}

export async function payloadKeyProblems(client: Client, keys: Settings['PAYLOAD_KEYS']): Promise<Remark[]> {
  const sealed = await Promise.all([
    ...SCHEDULES.map(({ scheduleId }) => ofSchedule(client, scheduleId)),
    ...(await sampleOfOpenRuns(client)).map((workflowId) => ofRun(client, workflowId)),
  ]);
  const codec = new EncryptionCodec(keys);
  const holders = new Map<string, string>();
  for (const { holder, payloads } of sealed)
    await codec
      .decode(payloads.flatMap((payload) => payload ?? []))
      .catch((error: unknown) => holders.set(reasonOf(error), holder));
  return [...holders].map(([reason, holder]) => `${holder} cannot be read. ${reason}. ${KEYS_ADVICE}`);
}
