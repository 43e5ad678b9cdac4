import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { cacheTags } from '../../domain/cache-tags.ts';
import { DAY, SECOND } from '../../domain/time.ts';
import { count } from './metrics.ts';
import { LOOK, SETTLE, type Look } from './scripts.ts';
import { openEntry, sealEntry, type Keys } from './sealing.ts';

/** A read from a provider, and the terms on which its result, plain JSON data, is kept. */
export interface CachedRead<T> {
  /** `kind:id`. The key of a customer's data holds the id of their client or Account, or of the record. */
  key: string;
  tags: string[];
  /** More tags, which only the result can tell. */
  tagsOf?: (value: T) => string[];
  /** With `until-dropped`, change events keep it fresh. */
  lifetime: number | 'until-dropped';
  /** By default everything is kept but `undefined`. */
  keepIf?: (value: T) => boolean;
  fetch: () => Promise<T>;
}

interface Fetched<T> {
  value: T;
  wasOvertaken: boolean;
}

/** What `until-dropped` means while nobody vouches for the events, and while somebody does. */
const UNWATCHED_LIFETIME = 30 * SECOND;
const WATCHED_LIFETIME = DAY;
/** A fetch renews its claim, so that others take over soon after its process dies. */
const LEASE_MS = 5 * SECOND;
const POLL_MS = 50;

/** Not `cache:entry:`, where a process from before the encryption expects plain JSON. */
const entryOf = (key: string): string => `cache:sealed:${key}`;
const keysOf = (key: string): string[] => [entryOf(key), `cache:claim:${key}`];
const tagList = (tags: string[]): string => JSON.stringify([cacheTags.everything, ...tags]);

export function reader(redis: Redis, keys: Keys): <T>(read: CachedRead<T>) => Promise<T> {
  const underWay = new Map<string, Promise<unknown>>();

  function shared<T>(id: string, work: () => Promise<T>): Promise<T> {
    if (!underWay.has(id)) {
      underWay.set(
        id,
        work().finally(() => underWay.delete(id)),
      );
    }
    return underWay.get(id) as Promise<T>;
  }

  /** Undefined if Redis is away. */
  function look<T>({ key, tags, lifetime }: CachedRead<T>): Promise<Look | undefined> {
    const followsEvents = lifetime === 'until-dropped';
    const terms = [followsEvents ? UNWATCHED_LIFETIME : lifetime, String(followsEvents), LEASE_MS];
    const found = redis.eval(LOOK, 2, ...keysOf(key), tagList(tags), ...terms) as Promise<Look>;
    return found.catch(() => undefined);
  }

  function fetchLive<T>({ key, fetch }: CachedRead<T>): Promise<T> {
    count('miss', key);
    return fetch();
  }

  async function fetchAndStore<T>(read: CachedRead<T>, began: string): Promise<Fetched<T>> {
    const { key, tags, tagsOf, lifetime, keepIf } = read;
    const keepMs = lifetime === 'until-dropped' ? WATCHED_LIFETIME : lifetime;
    const settle = (allTags: string[], json?: string): Promise<unknown> =>
      redis
        .eval(
          SETTLE,
          2,
          ...keysOf(key),
          began,
          tagList(allTags),
          json ? sealEntry(keys, key, json) : '',
          keepMs,
        )
        .catch(() => undefined);
    const renewal = setInterval(() => {
      redis.pexpire(`cache:claim:${key}`, LEASE_MS).catch(() => undefined);
    }, LEASE_MS / 5);
    try {
      const value = await fetchLive(read);
      const json = keepIf?.(value) === false ? undefined : JSON.stringify(value);
      return { value, wasOvertaken: (await settle([...tags, ...(tagsOf?.(value) ?? [])], json)) === 0 };
    } catch (error) {
      await settle(tags);
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }

  /** Waits for another process's fetch, with one poll for all the callers in this one. */
  async function untilSettled(key: string, began: string): Promise<undefined> {
    do await sleep(POLL_MS);
    while ((await redis.get(`cache:claim:${key}`).catch(() => undefined)) === began);
  }

  return async function read<T>(cached: CachedRead<T>): Promise<T> {
    const { key } = cached;
    for (;;) {
      const found = await look(cached);
      if (!found) return shared(key, () => fetchLive(cached));
      const [state, detail] = found;
      if (state === 'hit') {
        const json = openEntry(keys, key, detail);
        if (json) {
          count('hit', key);
          return JSON.parse(json) as T;
        }
        // One that does not open is a miss.
        if ((await redis.del(entryOf(key)).catch(() => undefined)) === undefined) return fetchLive(cached);
        continue;
      }
      const fetchId = `${key}@${detail}`;
      if (state === 'fetch') return (await shared(fetchId, () => fetchAndStore(cached, detail))).value;

      const joined = await shared<Fetched<T> | undefined>(fetchId, () => untilSettled(key, detail));
      // The drop that overtook a fetch may have come before this caller did.
      if (joined && !joined.wasOvertaken) {
        count('hit', key);
        return joined.value;
      }
    }
  };
}
