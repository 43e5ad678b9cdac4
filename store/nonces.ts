import type { Redis } from 'ioredis';
import { sha256 } from './hashes.ts';

// One script, since a count that expired between two commands would come back with no lifetime.
const COUNT = `
  local count = redis.call('incr', KEYS[1])
  if redis.call('pttl', KEYS[1]) < 0 then redis.call('pexpire', KEYS[1], ARGV[1]) end
  return count`;

/** The nonces of signed calls. */
export function nonces(redis: Redis) {
  const keyOf = (nonce: string): string => `nonce:${sha256(nonce)}`;
  return {
    /** False if the nonce has been used. */
    use: async (nonce: string, lifetimeMs: number): Promise<boolean> =>
      (await redis.set(keyOf(nonce), '', 'PX', lifetimeMs, 'NX')) !== null,

    /** Counts a refused call, and returns how many there have been in the current window. */
    countRefusal: async (windowMs: number): Promise<number> =>
      Number(await redis.eval(COUNT, 1, 'refused-calls', windowMs)),

    async release(nonce: string): Promise<void> {
      await redis.del(keyOf(nonce));
    },
  };
}
