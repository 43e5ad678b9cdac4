import type { ClientOptions } from '@grpc/grpc-js';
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
import { keepProbing, ReplaceableChannel } from './connection-watch.ts';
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
export function createClient(
  { namespace, connection, codec }: TemporalSettings,
  channelArgs?: ClientOptions,
): Client {
  return new Client({
    namespace,
    connection: Connection.lazy({
      ...connection,
      connectTimeout: '3s',
      channelArgs: {
        'grpc.max_reconnect_backoff_ms': 2000,
        // Ends the calls on a silent connection. A stock server hangs up on an idle client that pings more often.
        'grpc.keepalive_time_ms': 10_000,
        'grpc.keepalive_timeout_ms': 4000,
        ...channelArgs,
      },
      // Few enough retries that an outage is reported as one within the API's deadline.
      interceptors: [makeGrpcRetryInterceptor(defaultGrpcRetryOptions({ maxAttempts: 5 }))],
    }),
    dataConverter: dataConverter(codec),
    interceptors: { workflow: [requestIdInterceptor, traceInterceptor] },
  });
}

/** For the API and the worker: a connection that leaves a probe unanswered is replaced. */
export function createWatchedClient(settings: TemporalSettings): Client {
  let channel: ReplaceableChannel | undefined;
  const client = createClient(settings, {
    channelFactoryOverride: (...target) => (channel = new ReplaceableChannel(...target)),
  });
  if (channel) void keepProbing(client.connection, channel.closed, () => channel?.replace());
  return client;
}
