import {
  Client,
  Connection,
  defaultGrpcRetryOptions,
  makeGrpcRetryInterceptor,
  type WorkflowClientInterceptor,
  type WorkflowStartInput,
} from '@temporalio/client';
import { defaultPayloadConverter, type PayloadCodec } from '@temporalio/common';
import { requestId } from '../providers/request-id.ts';
import { REQUEST_ID_HEADER } from '../workflows/messages.ts';
import { dataConverter } from './codec.ts';
import { traceInterceptor } from './trace-interceptor.ts';

export interface TemporalSettings {
  namespace: string;
  connection: {
    address: string;
    apiKey?: string;
    tls?:
      | boolean
      | {
          serverNameOverride?: string;
          serverRootCACertificate?: Buffer;
          clientCertPair?: { crt: Buffer; key: Buffer };
        };
  };
  codec: PayloadCodec;
}

/**
 * Finds a connection that has gone silent within 14 s, where the SDK's defaults take 45 s.
 * A stock server hangs up on a client that pings more often.
 */
export const KEEP_ALIVE_MS = { interval: 10_000, timeout: 4000 };

/** Puts the request's id where the workflow passes it on, and in the memo, where operators see it. */
function withRequestId<Input extends Pick<WorkflowStartInput, 'headers' | 'options'>>(input: Input): Input {
  const id = requestId.getStore();
  if (!id) return input;
  return {
    ...input,
    headers: { ...input.headers, [REQUEST_ID_HEADER]: defaultPayloadConverter.toPayload(id) },
    options: { ...input.options, memo: { ...input.options.memo, requestId: id } },
  };
}

const requestIdInterceptor: WorkflowClientInterceptor = {
  startWithDetails: (input, next) => next(withRequestId(input)),
  signalWithStart: (input, next) => next(withRequestId(input)),
  startUpdateWithStart(input, next) {
    const { headers, options } = withRequestId({
      headers: input.workflowStartHeaders,
      options: input.workflowStartOptions,
    });
    return next({ ...input, workflowStartHeaders: headers, workflowStartOptions: options });
  },
};

/** Connects on first use, so that the API starts, and serves reads, while Temporal is down. */
export function createClient({ namespace, connection, codec }: TemporalSettings): Client {
  return new Client({
    namespace,
    connection: Connection.lazy({
      ...connection,
      connectTimeout: '3s',
      channelArgs: {
        'grpc.max_reconnect_backoff_ms': 2000,
        'grpc.keepalive_time_ms': KEEP_ALIVE_MS.interval,
        'grpc.keepalive_timeout_ms': KEEP_ALIVE_MS.timeout,
      },
      // Few enough retries that an outage is reported as one within the API's deadline.
      interceptors: [makeGrpcRetryInterceptor(defaultGrpcRetryOptions({ maxAttempts: 5 }))],
    }),
    dataConverter: dataConverter(codec),
    interceptors: { workflow: [requestIdInterceptor, traceInterceptor] },
  });
}
