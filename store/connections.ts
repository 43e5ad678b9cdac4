import { PrismaPg } from '@prisma/adapter-pg';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { PrismaClient } from './generated/client.ts';

export type Database = PrismaClient;

/** For work that keeps temporary tables. */
export const ONE_CONNECTION = { max: 1, idleTimeoutMillis: 0 };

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
    ...size,
  };
  return new PrismaClient({
    errorFormat: 'minimal',
    adapter: new PrismaPg(pool, { onPoolError, onConnectionError: onPoolError }),
  });
}

/** While Redis is away, commands fail at once, so that sign-in is refused instead of left hanging. */
export async function connectRedis(url: string, logger: Logger): Promise<Redis> {
  const redis = new Redis(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: 3000,
    retryStrategy: (tries) => Math.min(tries * 100, 1000),
  });
  let isDown = false;
  redis.on('ready', () => (isDown = false));
  redis.on('error', (error) => {
    if (!isDown) logger.warn({ error }, 'Redis is unreachable');
    isDown = true;
  });
  // A failure is logged above, and the client keeps trying.
  await redis.connect().catch(() => undefined);
  return redis;
}
