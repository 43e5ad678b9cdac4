import type { Redis } from 'ioredis';
import { RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { SECOND } from '../../domain/time.ts';
import { LUA_NOW } from './lua.ts';

export interface Limit {
  points: number;
  windowMs: number;
}

const SPEND_ON_ID = `
  local id, points, window = ARGV[1], tonumber(ARGV[2]), tonumber(ARGV[3])
  ${LUA_NOW}
  redis.call('zremrangebyscore', KEYS[1], 0, now - window)
  if redis.call('zscore', KEYS[1], id) then return 0 end
  if redis.call('zcard', KEYS[1]) >= points then
    return redis.call('zrange', KEYS[1], 0, 0, 'withscores')[2] + window - now
  end
  redis.call('zadd', KEYS[1], now, id)
  redis.call('pexpire', KEYS[1], window)
  return 0`;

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
    /**
     * Spends a point, or with `onceFor` one point for all the requests that share that id.
     * If none is left, returns how many milliseconds to wait. Rejects if Redis is away.
     */
    async spend(key: string, limit: Limit, onceFor?: string): Promise<number | undefined> {
      if (onceFor) {
        const wait = await redis.eval(SPEND_ON_ID, 1, `limit:${key}`, onceFor, limit.points, limit.windowMs);
        return Number(wait) || undefined;
      }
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
