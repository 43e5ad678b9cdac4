import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import { cacheTags } from '../../domain/cache-tags.ts';

/** Tells this process of the drops that any process makes. A notice can be lost, so it only ever saves time. */
export function dropNotices(redis: Redis) {
  // Channels, unlike keys, are shared by all of a server's databases.
  const channel = `cache:drops:${redis.options.db ?? 0}`;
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
      connection.subscribe(channel).then(() => announce([cacheTags.everything]), ignore);
    });
    redis.once('end', () => connection.disconnect());
    return connection;
  }

  return {
    channel,

    /** Calls `onDrop` whenever one of the tags is dropped. Returns the function that ends this. */
    watch: (tags: string[], onDrop: () => void): (() => void) => {
      subscriber ??= subscribe();
      const watched = [...tags, cacheTags.everything];
      for (const tag of watched) watchers.on(tag, onDrop);
      return () => watched.forEach((tag) => watchers.off(tag, onDrop));
    },
  };
}
