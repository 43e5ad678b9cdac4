import { processIds } from '../domain/ids.ts';
import type { Database } from './connections.ts';

/** Ties a database to one ID_HASH_KEY. With another, Kaitsu would not recognise its own earlier writes. */
export function idHashKey(db: Database, pseudonym: (text: string) => string) {
  const fingerprint = pseudonym('fingerprint');

  /** For a database from before fingerprints: a signup's id holds the hash of its user's email. */
  async function madeTheUsers(): Promise<boolean> {
    const users = await db.user.findMany({
      where: { createdBy: { startsWith: processIds.signup('') } },
      select: { email: true, createdBy: true },
      orderBy: { createdAt: 'desc' },
      take: 100,
    });
    return (
      users.length === 0 ||
      users.some(({ email, createdBy }) => createdBy.startsWith(processIds.signup(pseudonym(email))))
    );
  }

  async function fits(): Promise<boolean> {
    const stored = await db.idHashKey.findFirst();
    return stored ? stored.fingerprint === fingerprint : madeTheUsers();
  }

  return {
    fits,

    /** Like `fits`, and records a key that is the first. Of two that race, one wins. */
    async claim(): Promise<boolean> {
      if (!(await fits())) return false;
      await db.idHashKey.createMany({ data: { fingerprint }, skipDuplicates: true });
      return fits();
    },

    async adopt(): Promise<void> {
      await db.idHashKey.upsert({ where: { id: 1 }, create: { fingerprint }, update: { fingerprint } });
    },
  };
}
