import type { Redis } from 'ioredis';
import { CODE_LIFETIME } from '../../domain/access/verification.ts';
import { hmac } from '../hashes.ts';

/** The update ids of guesses that got no answer in time, so that a repeat joins the first. */
export function unansweredGuesses(redis: Redis, secret: string) {
  return (scope: string, guess: string) => {
    const key = `unanswered:${hmac(secret, `guess:${scope}:${guess}`)}`;
    return {
      updateId: async (): Promise<string | undefined> => (await redis.get(key)) ?? undefined,
      remember: (updateId: string): Promise<unknown> => redis.set(key, updateId, 'PX', CODE_LIFETIME),
      forget: (): Promise<unknown> => redis.del(key),
    };
  };
}
