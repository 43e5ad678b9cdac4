import { PrismaPg } from '@prisma/adapter-pg';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { keepTrying } from './connections/heartbeat.ts';
import { watchPool, WRITE_PROBE } from './connections/pool-watch.ts';
import { PrismaClient } from './generated/client.ts';

export type Database = PrismaClient;

/** For work that keeps temporary tables, which a new connection would lack. */
export const ONE_CONNECTION = { max: 1, idleTimeoutMillis: 0 };

/**
 * Prisma's adapter writes and reads times as UTC in ISO form, whatever the session's settings are.
 * The timeout frees the locks of a transaction whose process was cut off.
 */
const SESSION_SETTINGS = `
  SET TIME ZONE 'UTC'; SET datestyle = 'ISO, YMD'; SET idle_in_transaction_session_timeout = '10s'`;

class WatchedPrismaPg extends PrismaPg {
  override async connect(): ReturnType<PrismaPg['connect']> {
    const adapter = await super.connect();
    watchPool(adapter.underlyingDriver());
    return adapter;
  }
}

export function connectDatabase(
  connectionString: string,
  logger: Logger,
  size?: typeof ONE_CONNECTION,
): Database {
  const onPoolError = (error: Error): void => logger.warn({ error }, 'Postgres connection lost');
  const pool = {
    connectionString,
    connectionTimeoutMillis: 5000,
    query_timeout: 10_000,
    idleTimeoutMillis: 60_000,
    onConnect: (connection: { query(sql: string): Promise<unknown> }) => connection.query(SESSION_SETTINGS),
    ...size,
  };
  const Adapter = size === ONE_CONNECTION ? PrismaPg : WatchedPrismaPg;
  return new PrismaClient({
    errorFormat: 'minimal',
    adapter: new Adapter(pool, { onPoolError, onConnectionError: onPoolError }),
  });
}

/** Rejects unless Postgres would take a write. */
export const probeDatabase = (db: Database): Promise<unknown> => db.$executeRawUnsafe(WRITE_PROBE);

/** Rejects unless Redis would take a write. `XX` sets only a key that exists, so nothing is stored. */
export const probeRedis = (redis: Redis): Promise<unknown> => redis.set('probe', '', 'XX');

/** What a node says once it is no longer the primary. A script's error has it in mid-sentence. */
const NOT_PRIMARY = /\b(READONLY|MASTERDOWN|NOREPLICAS)\b/;

/** While Redis is away, commands fail at once, so that sign-in is refused instead of left hanging. */
export async function connectRedis(url: string, logger: Logger): Promise<Redis> {
  const redis = new Redis(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: 3000,
    connectTimeout: 5000,
    socketTimeout: 5000,
    retryStrategy: (tries) => Math.min(tries * 100, 1000),
    reconnectOnError(error) {
      const isStale = NOT_PRIMARY.test(error.message);
      if (isStale) logger.warn({ error }, 'Redis refuses writes, so the connection is replaced');
      return isStale;
    },
  });
  let isDown = false;
  redis.on('ready', () => (isDown = false));
  redis.on('error', (error) => {
    if (!isDown) logger.warn({ error }, 'Redis is unreachable');
    isDown = true;
  });
  keepTrying(redis, () => probeRedis(redis));
  // A failure is logged above, and the client keeps trying.
  await redis.connect().catch(() => undefined);
  return redis;
}
