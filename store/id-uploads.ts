import { createHash, randomUUID } from 'node:crypto';
import { HOUR } from '../domain/time.ts';
import type { Keys } from './cache/sealing.ts';
import type { Database } from './connections.ts';

const placeOf = (id: string): string => `id-upload:${id}`;

/** Identity documents on their way to Salesforce, sealed under `PAYLOAD_KEYS`. */
export function idUploads(db: Database, keys: Keys, pseudonym: (text: string) => string) {
  return {
    /** Returns the upload's id. A file that a terminated run left keeps its own, so that it is not attached twice. */
    async keep(userId: string, file: Buffer): Promise<string> {
      const digest = pseudonym(createHash('sha256').update(file).digest('hex'));
      const select = { id: true };
      const left = await db.idUpload.findFirst({ where: { userId, digest, isSubmitted: false }, select });
      if (left) return left.id;
      const id = randomUUID();
      const { keyId, data } = keys.seal(file, placeOf(id));
      await db.idUpload.create({ data: { id, userId, digest, keyId, sealed: new Uint8Array(data) }, select });
      return id;
    },

    async open(id: string): Promise<Buffer | undefined> {
      const row = await db.idUpload.findUnique({ where: { id } });
      return row ? keys.open(row.keyId, Buffer.from(row.sealed), placeOf(id)) : undefined;
    },

    ofUser: (userId: string) =>
      db.idUpload.findMany({ where: { userId }, select: { id: true, isSubmitted: true } }),

    /** Those whose run has had time to start. */
    older: () =>
      db.idUpload.findMany({
        where: { createdAt: { lt: new Date(Date.now() - HOUR) } },
        select: { id: true, userId: true },
      }),

    async noteSubmitted(id: string): Promise<void> {
      await db.idUpload.updateMany({ where: { id }, data: { isSubmitted: true } });
    },

    async discard(where: { id: string } | { userId: string }): Promise<void> {
      await db.idUpload.deleteMany({ where });
    },
  };
}
