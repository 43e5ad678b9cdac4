// Salesforce's Pub/Sub API, as gRPC in the clear on loopback.
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import {
  Server,
  ServerCredentials,
  type handleUnaryCall,
  type Metadata,
  type ServiceDefinition,
} from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import type { SandboxOptions } from '../options.ts';
import { ORG_ID } from '../salesforce/ids.ts';
import type { Sessions } from '../salesforce/sessions.ts';
import type { Bus } from './bus.ts';
import { statusOf, type Failure } from './errors.ts';
import { Subscription, type Fetch, type Stream } from './subscription.ts';

const SERVICE = loadSync(fileURLToPath(new URL('pubsub.proto', import.meta.url)), { defaults: true })[
  'eventbus.v1.PubSub'
] as ServiceDefinition;

function handlers(bus: Bus, sessions: Sessions, keepAliveMs: number) {
  function isSignedIn(metadata: Metadata): boolean {
    const header = (name: string): string => String(metadata.get(name)[0] ?? '');
    return (
      sessions.isValid(header('accesstoken')) && header('tenantid') === ORG_ID && header('instanceurl') !== ''
    );
  }

  const lookUp =
    (find: (key: string) => object | Failure): handleUnaryCall<{ key: string }, object> =>
    ({ metadata, request }, reply) => {
      const found = isSignedIn(metadata) ? find(request.key) : 'auth';
      if (typeof found === 'string') reply(statusOf(found));
      else reply(null, found);
    };

  function open(stream: Stream, first: Fetch): Subscription | Failure {
    if (!isSignedIn(stream.metadata)) return 'auth';
    const topic = bus.topics.get(first.topic);
    if (!topic) return 'noTopic';
    const position = [topic.end, topic.start, topic.positionOf(first.after)][first.preset];
    if (position === undefined) return 'replayId';
    return new Subscription(stream, first.topic, topic, position, keepAliveMs);
  }

  return {
    GetTopic: lookUp((name) =>
      bus.topics.has(name) ? { name, tenant: ORG_ID, subscribable: true } : 'noTopic',
    ),

    GetSchema: lookUp((id) => {
      const json = bus.schemas.json(id);
      return json ? { id, json } : 'noSchema';
    }),

    Subscribe(stream: Stream): void {
      stream.once('data', (first: Fetch) => {
        const subscription = open(stream, first);
        if (typeof subscription === 'string') return void stream.emit('error', statusOf(subscription));
        bus.subscriptions.add(subscription);
        stream.on('data', ({ credit }: Fetch) => subscription.request(credit));
        stream.on('cancelled', () => {
          subscription.close();
          bus.subscriptions.delete(subscription);
        });
        subscription.request(first.credit);
      });
    },
  };
}

export async function startPubSub(
  bus: Bus,
  sessions: Sessions,
  closing: AbortSignal,
  { port, keepAliveMs }: SandboxOptions['pubsub'],
): Promise<void> {
  const server = new Server();
  server.addService(SERVICE, handlers(bus, sessions, keepAliveMs));
  closing.addEventListener('abort', () => {
    for (const subscription of bus.subscriptions) subscription.close();
    server.forceShutdown();
  });
  await promisify(server.bindAsync.bind(server))(`127.0.0.1:${port}`, ServerCredentials.createInsecure());
}
