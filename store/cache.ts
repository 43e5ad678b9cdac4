import type { Redis } from 'ioredis';
import { SECOND } from '../domain/time.ts';
import { dropNotices, dropTags } from './cache/drops.ts';
import { count, tally } from './cache/metrics.ts';
import { reader } from './cache/reader.ts';
import { EVENTS_FLOW, VOUCH } from './cache/scripts.ts';
import type { Keys } from './cache/sealing.ts';

/** How long a process's own copy can outlive a drop whose notice was lost. */
const COPY_LIFETIME = SECOND;

/** The one cache of what the providers hold, shared by every process. */
export function cache(redis: Redis, keys: Keys) {
  const { watch } = dropNotices(redis);
  const drop = (...tags: string[]): Promise<void> => dropTags(redis, ...tags);

  return {
    /** Concurrent misses share one fetch. While Redis is away, this reads live. */
    read: reader(redis, keys),
    drop,
    watch,
    tally,

    /** After our own write, which a cache fault must not fail. */
    dropQuietly: (...tags: string[]): Promise<void> => drop(...tags).catch(() => undefined),

    /** The subscriber vouches, for `forMs`, that Salesforce's changes are arriving. 0 withdraws that. */
    async vouchForEvents(forMs: number): Promise<void> {
      await (forMs > 0 ? redis.eval(VOUCH, 0, Math.ceil(forMs)) : redis.del(EVENTS_FLOW));
    },

    /** Keeps what `make` derives from cached data in this process, for a path too busy to ask Redis each time. */
    localCopy<T>(tag: string, make: () => Promise<T>): () => Promise<T> {
      let copy: { value: Promise<T>; expiresAt: number } | undefined;
      let unwatch: (() => void) | undefined;
      return () => {
        unwatch ??= watch([tag], () => (copy = undefined));
        if (copy && performance.now() < copy.expiresAt) {
          count('hit', tag);
        } else {
          copy = { value: make(), expiresAt: performance.now() + COPY_LIFETIME };
          copy.value.catch(() => (copy = undefined));
        }
        return copy.value;
      };
    },
  };
}
