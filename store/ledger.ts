import type { Resolution, Send } from '../domain/faults.ts';
import type { Attempt } from '../domain/ids.ts';
import type { Database } from './connections.ts';
import type { WriteState } from './generated/enums.ts';

export interface Entry extends Send {
  state: WriteState;
  result: unknown;
  doubt: string | null;
  /** Since the latest send, by the database's clock, which all workers share. */
  ageMs: number;
  /** Of the latest send, in epoch milliseconds. */
  sentAt: number;
}

export interface Claim {
  key: string;
  attempt?: Attempt;
  irreversible?: boolean;
}

/** A write that has happened, in an attempt that may have been undone since. */
export interface DoneWrite extends Attempt, Pick<Entry, 'key' | 'result'> {
  isUndone: boolean;
}

/**
 * Writes that only their own run could repeat, and so matter only while Temporal can still reset it.
 * Any other key may be derived again from a record at a provider, however old, and stays.
 */
const KEYS_OF_ONE_RUN = [
  'address.',
  'alert.',
  'alert-cause.',
  'case-reply.',
  'clear-eligibility.',
  'profile.',
  'status.',
];

/** Every write to a provider, claimed before it is sent. */
export function ledger(db: Database) {
  const entries = (key: string, prefix: string | null): Promise<Entry[]> => db.$queryRaw`
    SELECT key, send, state::text, result, doubt, (extract(epoch FROM now() - "sentAt") * 1000)::float8 AS "ageMs",
      (extract(epoch FROM "sentAt") * 1000)::float8 AS "sentAt"
    FROM writes WHERE key = ${key} OR (state = 'sent' AND key ^@ ${prefix})`;

  return {
    find: async (key: string): Promise<Entry | undefined> => (await entries(key, null))[0],

    /** The sends that may still land, among the keys that start with `prefix`. */
    unsettled: (prefix: string): Promise<Entry[]> => entries('', prefix),

    /** What the writes whose keys start with `prefix` have made. */
    async results(prefix: string): Promise<unknown[]> {
      const done = await db.$queryRaw<Pick<Entry, 'result'>[]>`
        SELECT result FROM writes WHERE key ^@ ${prefix} AND state = 'done'`;
      return done.map(({ result }) => result);
    },

    doneIn: (processIds: string[]): Promise<DoneWrite[]> => db.$queryRaw`
      SELECT w.key, w.result, p.id AS process, w.generation,
        w.generation < p.generation OR p.state = 'undoing' AS "isUndone"
      FROM writes w JOIN processes p ON p.id = w."processId"
      WHERE w."processId" = ANY(${processIds}::text[]) AND w.state = 'done'`,

    /**
     * Claims the next send and returns its number: of a new or void key, or in place of the unsettled send
     * `after`. Undefined if another attempt holds the key, or the claim's generation is closed.
     */
    async claim({ key, attempt, irreversible = false }: Claim, after = 0): Promise<number | undefined> {
      const process = attempt?.process ?? null;
      const generation = attempt?.generation ?? null;
      const [row] = await db.$queryRaw<{ send: number }[]>`
        INSERT INTO writes (key, "processId", generation, irreversible, state, send, "sentAt")
        SELECT ${key}, ${process}, ${generation}, ${irreversible}, 'sent', 1, now()
        WHERE ${process}::text IS NULL OR EXISTS (
          SELECT 1 FROM processes WHERE id = ${process} AND generation = ${generation} AND state <> 'undoing' FOR SHARE)
        ON CONFLICT (key) DO UPDATE SET state = 'sent', send = writes.send + 1, "sentAt" = now(), doubt = NULL
        WHERE writes.state = 'void' OR (writes.state = 'sent' AND writes.send = ${after})
        RETURNING send`;
      return row?.send;
    },

    async recordDone(key: string, result: unknown): Promise<void> {
      await db.$executeRaw`
        UPDATE writes SET state = 'done', result = ${JSON.stringify(result ?? null)}::jsonb, doubt = NULL
        WHERE key = ${key} AND state <> 'done'`;
    },

    /** Adds to a write's result what was learned after it. */
    async amend(key: string, result: object): Promise<void> {
      await db.write.updateMany({ where: { key, state: 'done' }, data: { result } });
    },

    /** Keeps what a send carries under a key of its own, for a later write that must take it back. */
    async keep(key: string, result: object): Promise<void> {
      await db.$executeRaw`
        INSERT INTO writes (key, irreversible, state, send, "sentAt", result)
        VALUES (${key}, false, 'done', 1, now(), ${JSON.stringify(result)}::jsonb)
        ON CONFLICT (key) DO UPDATE SET result = excluded.result, "sentAt" = now()`;
    },

    /** Like `keep`, unless another has written to the key since `seen` was read. */
    async replace(key: string, result: object, seen?: Pick<Send, 'send'>): Promise<boolean> {
      const rows = await db.$executeRaw`
        INSERT INTO writes (key, irreversible, state, send, "sentAt", result)
        VALUES (${key}, false, 'done', 1, now(), ${JSON.stringify(result)}::jsonb)
        ON CONFLICT (key) DO UPDATE SET result = excluded.result, send = writes.send + 1, "sentAt" = now()
        WHERE writes.send = ${seen?.send ?? 0}`;
      return rows > 0;
    },

    /** Drops what `keep` has kept. */
    async forget(key: string): Promise<void> {
      await db.write.deleteMany({ where: { key } });
    },

    async recordFailure({ key, send }: Send, state: 'void' | 'sent' | 'held', doubt: string): Promise<void> {
      await db.write.updateMany({
        where: { key, send, state: { in: state === 'held' ? ['sent', 'confirmed'] : ['sent'] } },
        data: { state, doubt: state === 'void' ? null : doubt },
      });
    },

    /** For a write that a provider accepted and then dropped. That of a completed process stands. */
    async revoke(key: string): Promise<void> {
      await db.$executeRaw`
        UPDATE writes SET state = 'void', result = NULL WHERE key = ${key} AND state = 'done'
        AND NOT EXISTS (SELECT 1 FROM processes WHERE id = "processId" AND state = 'committed')`;
    },

    /** Takes an operator's word for one send. A later send of the same key is left as it is. */
    async resolve({ key, send }: Send, resolution: Resolution): Promise<void> {
      await db.write.updateMany({
        where: { key, send, state: { in: ['sent', 'held'] } },
        data: resolution.happened ? { state: 'confirmed', result: { ...resolution } } : { state: 'void' },
      });
    },

    async prune(before: Date): Promise<void> {
      for (const prefix of KEYS_OF_ONE_RUN) {
        await db.$executeRaw`
          DELETE FROM writes WHERE key ^@ ${prefix} AND state IN ('done', 'void') AND "sentAt" < ${before}`;
      }
    },
  };
}
