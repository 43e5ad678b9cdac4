import type { Client } from '@temporalio/client';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { Providers } from '../providers/index.ts';
import type { Store } from '../store/index.ts';
import type { Settings } from './settings/schema.ts';

export interface SubscriberParts extends Providers {
  store: Store;
  redis: Redis;
  temporal: Client;
  logger: Logger;
}

export const startSubscriber: (
  settings: Settings,
  parts: SubscriberParts,
) => { stop: () => Promise<void> } = () => ({ stop: () => Promise.resolve() });

/** The subscriber's entry in `/health`. */
export const subscriberHealth: (settings: Settings, store: Store) => () => Promise<unknown> = () => () =>
  Promise.resolve();
