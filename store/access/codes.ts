import type { Redis } from 'ioredis';
import { CODE_LIFETIME } from '../../domain/access/verification.ts';
import { hmac, newToken, sameSecret } from '../hashes.ts';

const ISSUE = `
  redis.call('hsetnx', KEYS[1], ARGV[1], ARGV[2])
  redis.call('pexpire', KEYS[1], ${CODE_LIFETIME})
  return redis.call('hget', KEYS[1], ARGV[1])`;

/**
 * The one-time codes of each verification, by the id that its workflow knows them under.
 * Redis holds a random seed, and the code is derived from it with a secret, so neither alone gives it away.
 */
export function codes(redis: Redis, secret: string) {
  const keyOf = (verification: string): string => `codes:${verification}`;
  const codeOf = (seed: string): string =>
    String(parseInt(hmac(secret, `code:${seed}`).slice(0, 12), 16) % 1_000_000).padStart(6, '0');

  return {
    /** The code with this id, made on first use, so that a retried mail holds the same one. */
    async issue(verification: string, codeId: string): Promise<string> {
      return codeOf(String(await redis.eval(ISSUE, 1, keyOf(verification), codeId, newToken())));
    },

    /** The ids of the codes that equal the guess, or undefined if there is none to guess. */
    async match(verification: string, guess: string): Promise<string[] | undefined> {
      const seeds = Object.entries(await redis.hgetall(keyOf(verification)));
      if (seeds.length === 0) return undefined;
      return seeds.filter(([, seed]) => sameSecret(codeOf(seed), guess)).map(([codeId]) => codeId);
    },

    /** Uses up the verification's codes. True for one caller only. */
    async consume(verification: string): Promise<boolean> {
      return (await redis.del(keyOf(verification))) > 0;
    },
  };
}
