import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { Refusal } from '../../domain/faults.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import type { Limit } from './limits.ts';
import { LUA_NOW } from './lua.ts';

/** After this long, the try of a process that died is free again. */
const LEASE = MINUTE;
const LONGEST_WAIT = 20 * SECOND;
const RESERVED = 0;
const BUSY = -1;

const RESERVE = `
  local failures, tries = tonumber(redis.call('get', KEYS[1]) or 0), tonumber(ARGV[2])
  if failures >= tries then return math.max(redis.call('pttl', KEYS[1]), 1) end
  ${LUA_NOW}
  redis.call('zremrangebyscore', KEYS[2], 0, now - ${LEASE})
  if failures + redis.call('zcard', KEYS[2]) >= tries then return ${BUSY} end
  redis.call('zadd', KEYS[2], now, ARGV[1])
  redis.call('pexpire', KEYS[2], ${LEASE})
  return ${RESERVED}`;

const FAIL = `
  redis.call('zrem', KEYS[2], ARGV[1])
  local failures = redis.call('incr', KEYS[1])
  if failures == 1 or failures >= tonumber(ARGV[2]) then redis.call('pexpire', KEYS[1], ARGV[3]) end
  return failures`;

const FORGIVE_UNLESS_LOCKED = `
  if tonumber(redis.call('get', KEYS[1]) or 0) < tonumber(ARGV[2]) then redis.call('del', KEYS[1]) end`;

export interface Try {
  /** Counts the try as wrong, and returns how many have been. */
  fail(): Promise<number>;
  /** Gives the try back, unless it was counted. */
  release(): Promise<unknown>;
}

/**
 * Counts wrong passwords. A try is reserved before the password is checked, so parallel guesses get no more
 * tries than guesses in a row. While all that are left are reserved, a caller waits to see how those end.
 */
export function tries(redis: Redis) {
  const script =
    (key: string, id: string, { points, windowMs }: Limit) =>
    async (lua: string): Promise<number> =>
      Number(await redis.eval(lua, 2, `tries:failed:${key}`, `tries:reserved:${key}`, id, points, windowMs));

  return {
    /** A try, or how many milliseconds the lock still lasts. */
    async reserve(key: string, limit: Limit): Promise<Try | number> {
      const id = randomUUID();
      const reserved = `tries:reserved:${key}`;
      const run = script(key, id, limit);

      const giveUpAt = Date.now() + LONGEST_WAIT;
      for (let pause = 20; Date.now() < giveUpAt; pause = Math.min(2 * pause, 300)) {
        const answer = await run(RESERVE);
        if (answer === RESERVED) return { fail: () => run(FAIL), release: () => redis.zrem(reserved, id) };
        if (answer !== BUSY) return answer;
        await sleep(pause);
      }
      throw new Refusal('RATE_LIMITED');
    },

    /** Counts a wrong try that was reserved under another key. */
    fail: (key: string, limit: Limit): Promise<number> => script(key, '', limit)(FAIL),

    async forgive(...keys: string[]): Promise<void> {
      await redis.del(keys.map((key) => `tries:failed:${key}`));
    },

    async forgiveUnlessLocked(key: string, limit: Limit): Promise<void> {
      await script(key, '', limit)(FORGIVE_UNLESS_LOCKED);
    },
  };
}
