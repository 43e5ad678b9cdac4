import { fileURLToPath } from 'node:url';
import { Client, credentials, Metadata, status, type ServiceError } from '@grpc/grpc-js';
import { loadSync, type MethodDefinition } from '@grpc/proto-loader';
import { Call, ProviderError } from '../../call.ts';
import type { Session } from '../session.ts';

export interface PubSubSettings {
  /** `https:` is gRPC over TLS, and `http:` is gRPC in the clear. */
  url: string;
  /** A stream that says nothing for this long is taken for dead. */
  silenceMs: number;
  timeoutMs: number;
}

export interface Delivery {
  event: { schemaId: string; payload: Buffer } | null;
  replayId: Buffer;
}

interface FetchRequest {
  topicName: string;
  replayPreset?: 'EARLIEST' | 'CUSTOM';
  replayId?: Uint8Array;
  numRequested: number;
}

interface FetchResponse {
  events: Delivery[];
  latestReplayId: Buffer;
}

const { GetTopic, GetSchema, Subscribe } = loadSync(fileURLToPath(new URL('pubsub.proto', import.meta.url)), {
  defaults: true,
})['eventbus.v1.PubSub'] as unknown as {
  GetTopic: MethodDefinition<{ topicName: string }, { canSubscribe: boolean }>;
  GetSchema: MethodDefinition<{ schemaId: string }, { schemaJson: string }>;
  Subscribe: MethodDefinition<FetchRequest, FetchResponse>;
};

/** The most events that Salesforce lets a subscriber have on order. */
const CREDIT = 100;

/** The reasons of the `ProviderError`s that a subscriber treats apart. */
export const REASONS = {
  replayIdExpired: 'REPLAY_ID_EXPIRED',
  tokenExpired: 'UNAUTHENTICATED',
  allowanceUsed: 'RESOURCE_EXHAUSTED',
};

export const failedWith = (error: unknown, ...reasons: string[]): boolean =>
  error instanceof ProviderError && reasons.includes(error.reason);

/** One gRPC connection to the Pub/Sub API, under one access token. */
export class Connection {
  private readonly client: Client;
  private readonly metadata = new Metadata();

  constructor(
    private readonly settings: PubSubSettings,
    private readonly session: Session,
  ) {
    const { protocol, hostname, port } = new URL(settings.url);
    const isTls = protocol === 'https:';
    this.client = new Client(
      `${hostname}:${port || (isTls ? 443 : 80)}`,
      isTls ? credentials.createSsl() : credentials.createInsecure(),
      // A pool of its own, so that the stream after a silent one does not inherit its dead socket.
      { 'grpc.use_local_subchannel_pool': 1, 'grpc.enable_http_proxy': 0 },
    );
    this.metadata.set('accesstoken', session.accessToken);
    this.metadata.set('instanceurl', session.instanceUrl);
    this.metadata.set('tenantid', session.orgId);
  }

  async checkAccess(topicName: string): Promise<void> {
    const call = this.call(`look up ${topicName}`);
    if (!(await this.ask(call, GetTopic, { topicName })).canSubscribe)
      throw call.fail('misconfigured', 'the integration user may not subscribe to it');
  }

  /** Undefined if Salesforce says that it has no such schema. */
  async schema(schemaId: string): Promise<string | undefined> {
    try {
      return (await this.ask(this.call('read an event schema'), GetSchema, { schemaId })).schemaJson;
    } catch (error) {
      if (failedWith(error, 'NOT_FOUND', 'INVALID_ARGUMENT')) return undefined;
      throw error;
    }
  }

  /** The replies after `replayId`, or from the oldest event kept. It only ever ends by throwing. */
  async *fetch(
    topicName: string,
    replayId: Uint8Array | undefined,
    signal: AbortSignal,
  ): AsyncGenerator<FetchResponse> {
    signal.throwIfAborted();
    const call = this.call(`subscribe to ${topicName}`);
    const { silenceMs } = this.settings;
    const { path, requestSerialize, responseDeserialize } = Subscribe;
    const stream = this.client.makeBidiStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      this.metadata,
    );
    const cancel = (): void => stream.cancel();
    const watchForSilence = (): NodeJS.Timeout =>
      setTimeout(() => stream.destroy(call.unanswered(`silent for ${silenceMs} ms`)), silenceMs);

    // Cancelling raises an error too, after the loop below has stopped listening.
    stream.on('error', () => undefined);
    signal.addEventListener('abort', cancel);
    let watch = watchForSilence();
    try {
      stream.write({
        topicName,
        replayPreset: replayId ? 'CUSTOM' : 'EARLIEST',
        replayId,
        numRequested: CREDIT,
      });
      for await (const reply of stream as AsyncIterable<FetchResponse>) {
        clearTimeout(watch);
        yield reply;
        watch = watchForSilence();
        if (reply.events.length > 0) stream.write({ topicName, numRequested: reply.events.length });
      }
    } catch (error) {
      throw error instanceof ProviderError ? error : sortFailure(call, error as Partial<ServiceError>);
    } finally {
      clearTimeout(watch);
      signal.removeEventListener('abort', cancel);
      cancel();
    }
    throw call.unanswered('the stream ended');
  }

  close(): void {
    this.client.close();
  }

  private call(operation: string): Call {
    const { timeoutMs } = this.settings;
    const secrets = [this.session.accessToken];
    return new Call({ provider: 'Salesforce', operation, writes: false, timeoutMs, secrets });
  }

  private ask<Request, Reply>(call: Call, method: MethodDefinition<Request, Reply>, request: Request) {
    return new Promise<Reply>((resolve, reject) => {
      this.client.makeUnaryRequest(
        method.path,
        method.requestSerialize,
        method.responseDeserialize,
        request,
        this.metadata,
        { deadline: Date.now() + this.settings.timeoutMs },
        (error, reply) => (reply ? resolve(reply) : reject(sortFailure(call, error ?? {}))),
      );
    });
  }
}

function sortFailure(call: Call, error: Partial<ServiceError>): ProviderError {
  const { code = status.UNKNOWN, metadata, message = '' } = error;
  const ownCode = String(metadata?.get('error-code')[0] ?? '');
  const detail = `${ownCode} ${message}`.trim();
  if (ownCode.includes('replayid')) return call.fail('refused', detail, REASONS.replayIdExpired);
  if (ownCode.endsWith('limit.exceeded')) return call.fail('passing', detail, REASONS.allowanceUsed);
  const isSetUp = code === status.NOT_FOUND || code === status.PERMISSION_DENIED;
  return call.fail(isSetUp ? 'misconfigured' : 'passing', detail, status[code]);
}
