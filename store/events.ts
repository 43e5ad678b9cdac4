import type { Database } from './connections.ts';

/** A replay id means something only in its own org and topic. */
interface Stream {
  orgId: string;
  topic: string;
}

/** The right to be the one subscriber. Postgres's clock decides, so the workers' clocks need not agree. */
function eventLease(db: Database) {
  return {
    /** Takes or renews the lease, noting whether events are flowing. False while another holds it. */
    async hold(holder: string, forMs: number, isWell: boolean): Promise<boolean> {
      const rows = await db.$executeRaw`
        INSERT INTO event_lease AS lease (holder, "isWell", "expiresAt")
        VALUES (${holder}, ${isWell}, now() + ${forMs} * interval '1 millisecond')
        ON CONFLICT (id) DO UPDATE
        SET holder = excluded.holder, "isWell" = excluded."isWell", "expiresAt" = excluded."expiresAt"
        WHERE lease.holder = excluded.holder OR lease."expiresAt" < now()`;
      return rows > 0;
    },

    async release(holder: string): Promise<void> {
      await db.eventLease.deleteMany({ where: { holder } });
    },

    async isHeldAndWell(): Promise<boolean> {
      const rows = await db.$queryRaw<
        unknown[]
      >`SELECT 1 FROM event_lease WHERE "isWell" AND "expiresAt" > now()`;
      return rows.length > 0;
    },
  };
}

function eventCheckpoints(db: Database) {
  return {
    find: async (stream: Stream): Promise<Uint8Array | undefined> =>
      (await db.eventCheckpoint.findUnique({ where: { orgId_topic: stream } }))?.replayId,

    /** Does nothing once the lease has passed to another, whose checkpoint may be further on. */
    async save(
      { orgId, topic }: Stream,
      replayId: Uint8Array,
      holder: string,
      lastEventAt?: Date,
    ): Promise<void> {
      await db.$executeRaw`
        INSERT INTO event_checkpoints ("orgId", topic, "replayId", "lastEventAt")
        SELECT ${orgId}, ${topic}, ${replayId}, ${lastEventAt ?? null}::timestamptz FROM event_lease WHERE holder = ${holder}
        ON CONFLICT ("orgId", topic) DO UPDATE SET "replayId" = excluded."replayId", "savedAt" = now(),
          "lastEventAt" = coalesce(excluded."lastEventAt", event_checkpoints."lastEventAt")`;
    },

    async lastEventAt(topic: string): Promise<Date | undefined> {
      const { _max } = await db.eventCheckpoint.aggregate({ where: { topic }, _max: { lastEventAt: true } });
      return _max.lastEventAt ?? undefined;
    },
  };
}

export function eventStores(db: Database) {
  return { eventLease: eventLease(db), eventCheckpoints: eventCheckpoints(db) };
}
