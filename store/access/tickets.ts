import type { Redis } from 'ioredis';
import { newToken, sha256 } from '../hashes.ts';

/** Values that a random token unlocks for a while. Only the token's hash is stored. */
export function tickets<T>(redis: Redis, name: string, lifetimeMs: number) {
  const keyOf = (token: string): string => `${name}:${sha256(token)}`;
  const parse = (json: string | null): T | undefined => (json === null ? undefined : (JSON.parse(json) as T));

  return {
    async issue(value: T): Promise<string> {
      const token = newToken();
      await redis.set(keyOf(token), JSON.stringify(value), 'PX', lifetimeMs);
      return token;
    },

    read: async (token: string): Promise<T | undefined> => parse(await redis.get(keyOf(token))),

    /** Reads and deletes in one step, so that only one caller gets the value. */
    take: async (token: string): Promise<T | undefined> => parse(await redis.getdel(keyOf(token))),
  };
}
