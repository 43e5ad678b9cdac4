import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import { cacheTags } from '../../domain/cache-tags.ts';
import { keepTrying } from '../connections/heartbeat.ts';
import { count } from './metrics.ts';
import { DROP } from './scripts.ts';

// Channels, unlike keys, are shared by all of a server's databases.
const channelOf = (redis: Redis): string => `cache:drops:${redis.options.db ?? 0}`;

/** Rejects if Redis is away. */
export async function dropTags(redis: Redis, ...tags: string[]): Promise<void> {
  await redis.eval(DROP, 0, channelOf(redis), JSON.stringify(tags));
  for (const tag of tags) count('drop', tag);
}

/** Tells this process of the drops that any process makes. A notice can be lost, so it only ever saves time. */
export function dropNotices(redis: Redis) {
  const watchers = new EventEmitter().setMaxListeners(0);
  let subscriber: Redis | undefined;

  function announce(tags: string[]): void {
    for (const tag of tags) watchers.emit(tag);
  }

  function subscribe(): Redis {
    const connection = redis.duplicate({ lazyConnect: false, autoResubscribe: false });
    // The main connection logs an outage.
    const ignore = (): void => undefined;
    connection.on('error', ignore);
    connection.on('message', (_channel, tags: string) => announce(JSON.parse(tags) as string[]));
    // Anything may have been dropped while nobody listened.
    connection.on('ready', () => {
      connection.subscribe(channelOf(redis)).then(() => announce([cacheTags.everything]), ignore);
    });
    keepTrying(connection, () => connection.ping());
    // A former primary still answers a listener, so this follows the main connection to the new one.
    redis.on('ready', () => {
      if (connection.status === 'ready') connection.disconnect(true);
    });
    redis.once('end', () => connection.disconnect());
    return connection;
  }

  return {
    /** Calls `onDrop` whenever one of the tags is dropped. Returns the function that ends this. */
    watch: (tags: string[], onDrop: () => void): (() => void) => {
      subscriber ??= subscribe();
      const watched = [...tags, cacheTags.everything];
      for (const tag of watched) watchers.on(tag, onDrop);
      return () => watched.forEach((tag) => watchers.off(tag, onDrop));
    },
  };
}
