import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { DAY } from '../domain/time.ts';

export function cache(redis: Redis) {
  return {
    /** Rejects if Redis is away. */
    async drop(...tags: string[]): Promise<void> {
      await Promise.all(tags.map((tag) => redis.set(`cache:tag:${tag}`, randomUUID(), 'PX', 2 * DAY)));
    },

    /** After our own write, which a cache fault must not fail. */
    async dropQuietly(...tags: string[]): Promise<void> {
      await this.drop(...tags).catch(() => undefined);
    },

    /** The subscriber vouches, for `forMs`, that Salesforce's changes are arriving. 0 withdraws that. */
    async vouchForEvents(forMs: number): Promise<void> {
      await (forMs > 0 ? redis.set('cache:events-flow', '', 'PX', forMs) : redis.del('cache:events-flow'));
    },
  };
}
