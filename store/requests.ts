import { randomUUID } from 'node:crypto';
import { DAY, MINUTE } from '../domain/time.ts';
import type { Database } from './connections.ts';

const KEYED_LIFETIME = 30 * DAY;
/** An unanswered request may still be running, so its repeat joins it for much longer than the usual minute. */
const UNANSWERED_LIFETIME = DAY;
const KEYLESS_LIFETIME = MINUTE;

export interface RememberedRequest {
  id: string;
  bodyHash: string;
  reply: unknown;
  isNew: boolean;
}

/** Signed-in POSTs, by `Idempotency-Key` or else by content. The id names whatever the request makes. */
export function requests(db: Database) {
  return {
    /** The earlier request with this key, or else a new one. Parallel callers all get the same. */
    async begin(
      userId: string,
      idempotencyKey: string | undefined,
      bodyHash: string,
    ): Promise<RememberedRequest> {
      const key = idempotencyKey === undefined ? `body:${bodyHash}` : `key:${idempotencyKey}`;
      const expiresAt = new Date(
        Date.now() + (idempotencyKey === undefined ? UNANSWERED_LIFETIME : KEYED_LIFETIME),
      );
      await db.request.deleteMany({ where: { userId, key, expiresAt: { lt: new Date() } } });
      const id = randomUUID();
      const [row] = await db.$queryRaw<[Omit<RememberedRequest, 'isNew'>]>`
        INSERT INTO requests (id, "userId", key, "bodyHash", "expiresAt")
        VALUES (${id}::uuid, ${userId}::uuid, ${key}, ${bodyHash}, ${expiresAt})
        ON CONFLICT ("userId", key) DO UPDATE SET key = requests.key RETURNING id, "bodyHash", reply`;
      return { ...row, isNew: row.id === id };
    },

    async answer(id: string, reply: unknown): Promise<void> {
      await db.$executeRaw`
        UPDATE requests SET reply = ${JSON.stringify(reply)}::jsonb,
          "expiresAt" = CASE WHEN key ^@ 'body:' THEN ${new Date(Date.now() + KEYLESS_LIFETIME)} ELSE "expiresAt" END
        WHERE id = ${id}::uuid AND reply IS NULL`;
    },

    async forget(id: string): Promise<void> {
      await db.request.deleteMany({ where: { id } });
    },

    async prune(): Promise<void> {
      await db.request.deleteMany({ where: { expiresAt: { lt: new Date() } } });
    },
  };
}
