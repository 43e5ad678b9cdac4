import type { SalesforceApi } from '../api.ts';
import { Connection, failedWith, REASONS, type Delivery, type PubSubSettings } from './connection.ts';
import { decodeEvent, parseSchema, type SalesforceEvent, type Schema } from './decode.ts';

export { failedWith, REASONS } from './connection.ts';
export type { RecordChange, SalesforceEvent } from './decode.ts';

export const TOPICS = {
  provisionRequests: '/event/OrderProvisionRequested__e',
  changes: '/data/ChangeEvents',
};

export interface Batch {
  events: SalesforceEvent[];
  /** Where to resume once these events, and all before them, are handled. */
  replayId?: Uint8Array;
}

export function createEventBus(api: SalesforceApi, settings: PubSubSettings) {
  // A schema's id is a hash of its content, so an entry never goes stale.
  const schemas = new Map<string, Schema>();

  async function schemaOf(connection: Connection, schemaId: string): Promise<Schema | undefined> {
    const schema = schemas.get(schemaId) ?? parseSchema((await connection.schema(schemaId)) ?? '');
    if (schema) schemas.set(schemaId, schema);
    return schema;
  }

  async function decode(connection: Connection, { event }: Delivery): Promise<SalesforceEvent> {
    if (!event) return { is: 'undecodable', problem: 'it is empty' };
    return decodeEvent(api.soql, await schemaOf(connection, event.schemaId), event.payload);
  }

  return {
    orgId: async (): Promise<string> => (await api.session.get()).orgId,

    /**
     * A topic's events after a replay id, or from the oldest that is kept, until the stream fails. The first
     * batch is empty and says that the topic is open to us. More is asked for only as batches are taken.
     */
    async *subscribe(
      topic: string,
      after: Uint8Array | undefined,
      signal: AbortSignal,
    ): AsyncGenerator<Batch> {
      const session = await api.session.get();
      const connection = new Connection(settings, session);
      try {
        await connection.checkAccess(topic);
        yield { events: [] };
        for await (const reply of connection.fetch(topic, after, signal)) {
          const events: SalesforceEvent[] = [];
          for (const delivery of reply.events) events.push(await decode(connection, delivery));
          const replayId = reply.events.at(-1)?.replayId ?? reply.latestReplayId;
          yield { events, replayId: replayId.length > 0 ? replayId : undefined };
        }
      } catch (error) {
        if (failedWith(error, REASONS.tokenExpired)) api.session.discard(session);
        throw error;
      } finally {
        connection.close();
      }
    },
  };
}

export type EventBus = ReturnType<typeof createEventBus>;
