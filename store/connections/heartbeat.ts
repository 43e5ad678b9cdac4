import type { Redis } from 'ioredis';
import { SECOND } from '../../domain/time.ts';

/** The client replaces a connection when a command fails on it. This sends one, so that no customer has to. */
export function keepTrying(redis: Redis, command: () => Promise<unknown>): void {
  const timer = setInterval(() => void command().catch(() => undefined), 2 * SECOND).unref();
  redis.once('end', () => clearInterval(timer));
}
