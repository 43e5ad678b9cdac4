import { z } from 'zod';
import { count, ownSecret, serverUrl } from './values.ts';

export const database = z.object({ DATABASE_URL: serverUrl(['postgresql', 'postgres']) });

/** The client throws at a stray `%`, and would take any path but a number for database 0. */
const redisUrl = serverUrl(['redis', 'rediss'], ({ password, pathname }) => {
  decodeURIComponent(password);
  return /^(\/\d*\/?)?$/.test(pathname);
});

export const storage = z.object({
  ...database.shape,
  REDIS_URL: redisUrl,
  AUTH_SECRET: ownSecret,
  ID_HASH_KEY: ownSecret,
  PASSWORD_HASH_CONCURRENCY: count.default(2),
  AUDIT_LOG_RETENTION_DAYS: count.default(2555),
});
