import { z } from 'zod';
import { count, ownSecret } from './values.ts';

export const database = z.object({ DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/ }) });

export const storage = z.object({
  ...database.shape,
  REDIS_URL: z.url({ protocol: /^rediss?$/ }),
  AUTH_SECRET: ownSecret,
  ID_HASH_KEY: ownSecret,
  PASSWORD_HASH_CONCURRENCY: count.default(2),
  AUDIT_LOG_RETENTION_DAYS: count.default(2555),
});
