import type { Redis } from 'ioredis';

/** What a caller has shown that a stranger cannot. Each has its own count of wrong passwords. */
export type Proof = 'inbox' | 'session' | `device:${string}`;

/** The count of an email's wrong passwords: everyone's, or those of the callers with one proof. */
export const passwordCount = (emailHash: string, proof?: Proof): string =>
  proof ? `email:${emailHash}:${proof}` : `email:${emailHash}`;

export interface Count {
  /** `password`, `password:` and a proof, or the name of a limit, such as `send-code`. */
  name: string;
  used: number;
  endsAt: number;
}

/** Everything that is counted against one email. It scans Redis, so it is for the support desk, and for no route. */
export function locks(redis: Redis) {
  async function keysOf(emailHash: string): Promise<string[]> {
    const keys = new Set<string>();
    for await (const batch of redis.scanStream({ match: `*:email:${emailHash}*`, count: 5000 }))
      for (const key of batch as string[]) keys.add(key);
    return [...keys].filter((key) => key.startsWith('tries:failed:') || key.startsWith('limit:')).sort();
  }

  async function read(key: string): Promise<Count> {
    const [store, limit = '', , , proof] = key.split(':');
    const used = (await redis.type(key)) === 'zset' ? await redis.zcard(key) : Number(await redis.get(key));
    const name = store === 'limit' ? limit : proof ? `password:${proof}` : 'password';
    return { name, used, endsAt: Date.now() + (await redis.pttl(key)) };
  }

  return {
    of: async (emailHash: string): Promise<Count[]> => Promise.all((await keysOf(emailHash)).map(read)),

    async lift(emailHash: string): Promise<void> {
      const keys = await keysOf(emailHash);
      if (keys.length > 0) await redis.del(keys);
    },
  };
}
