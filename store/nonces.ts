import type { Redis } from 'ioredis';
import { sha256 } from './hashes.ts';

/** The nonces of signed calls. */
export function nonces(redis: Redis) {
  const keyOf = (nonce: string): string => `nonce:${sha256(nonce)}`;
  return {
    /** False if the nonce has been used. */
    use: async (nonce: string, lifetimeMs: number): Promise<boolean> =>
      (await redis.set(keyOf(nonce), '', 'PX', lifetimeMs, 'NX')) !== null,

    /** Counts a refused call, and returns how many there have been in the current window. */
    async countRefusal(windowMs: number): Promise<number> {
      await redis.set('refused-calls', 0, 'PX', windowMs, 'NX');
      return redis.incr('refused-calls');
    },

    async release(nonce: string): Promise<void> {
      await redis.del(keyOf(nonce));
    },
  };
}
