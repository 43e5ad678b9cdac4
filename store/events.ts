import type { Redis } from 'ioredis';
import type { Database } from './connections.ts';

export const eventStores: (db: Database, redis: Redis) => object = () => ({});
