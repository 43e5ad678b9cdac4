import { cacheTags } from '../../domain/cache-tags.ts';
import { dropTags } from '../../store/cache/drops.ts';
import { connectRedis } from '../../store/connections.ts';
import { CommandError } from '../command-error.ts';
import { createLogger } from '../logger.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';

export async function run(): Promise<void> {
  const { REDIS_URL } = readSettings(service.pick({ REDIS_URL: true }));
  const redis = await connectRedis(REDIS_URL, createLogger('cache', 'silent'));
  try {
    await dropTags(redis, cacheTags.everything);
  } catch {
    throw new CommandError('The cache was not cleared: Redis did not answer. Check REDIS_URL.');
  } finally {
    redis.disconnect();
  }
  console.log('The cache is cleared. Sessions, codes and limits are untouched.');
}
