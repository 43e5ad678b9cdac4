import type { Redis } from 'ioredis';
import { RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { SECOND } from '../../domain/time.ts';

export interface Limit {
  points: number;
  windowMs: number;
}

/** Allowances that every copy of the API shares. */
export function limits(redis: Redis) {
  const limiters = new Map<string, RateLimiterRedis>();

  function limiterFor({ points, windowMs }: Limit): RateLimiterRedis {
    const id = `${points}/${windowMs}`;
    const limiter =
      limiters.get(id) ??
      new RateLimiterRedis({ storeClient: redis, keyPrefix: 'limit', points, duration: windowMs / SECOND });
    limiters.set(id, limiter);
    return limiter;
  }

  return {
    /** Spends a point. If none is left, returns how many milliseconds to wait. Rejects if Redis is away. */
    async spend(key: string, limit: Limit): Promise<number | undefined> {
      try {
        await limiterFor(limit).consume(key);
        return undefined;
      } catch (error) {
        if (error instanceof RateLimiterRes) return Math.max(error.msBeforeNext, 1);
        throw error;
      }
    },
  };
}
