// Every worker runs this, and the one that holds the lease follows Salesforce's events.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { SECOND } from '../domain/time.ts';
import { TOPICS, type EventBus } from '../providers/salesforce/events/index.ts';
import type { Store } from '../store/index.ts';
import { CacheKeeper } from './cache-keeper.ts';
import type { Consequences, OrderHint } from './consequences.ts';
import { Follower } from './follower.ts';

export interface SubscriberDependencies {
  bus: EventBus;
  store: Pick<Store, 'cache' | 'eventCheckpoints' | 'eventLease'>;
  /** Resolves once Temporal has the signal. */
  signalOrder: (hint: OrderHint) => Promise<unknown>;
  sweep: () => Promise<unknown>;
  /** Moves the user of a deleted Account to the one that it was merged into. */
  followAccount: (sfAccountId: string) => Promise<unknown>;
  /** Told of each failure that is tried again or passed over, which nobody else would hear of. */
  onFailure: (error: unknown) => void;
  logger: Logger;
}

/** How long a dead subscriber holds up the next one. */
const LEASE_MS = 8 * SECOND;
const RENEWAL_MS = 2 * SECOND;
/** So that `/health` learns promptly that the streams are open. */
const RENEWAL_WHILE_STARTING_MS = 100;

/** One spell as the active subscriber. */
function beginTerm(dependencies: SubscriberDependencies, holder: string) {
  const { bus, store, signalOrder, sweep, followAccount, onFailure, logger } = dependencies;
  const ending = new AbortController();
  const cache = new CacheKeeper(store.cache);

  async function act(all: Consequences[]): Promise<void> {
    await cache.drop([...new Set(all.flatMap(({ staleTags }) => staleTags))]);
    for (const hint of all.flatMap(({ hints }) => hints)) await signalOrder(hint);
    if (all.some(({ needsSweep }) => needsSweep)) await sweep();
    // This must not hold up approvals, and the next use of the Account follows it too.
    for (const id of all.flatMap(({ deletedAccounts = [] }) => deletedAccounts))
      await followAccount(id).catch((error: unknown) => {
        logger.warn({ id, error }, 'Could not follow an Account');
        onFailure(error);
      });
  }

  const parts = {
    bus,
    checkpoints: store.eventCheckpoints,
    holder,
    act,
    onFailure,
    logger,
    signal: ending.signal,
  };
  const changes = new Follower(TOPICS.changes, parts);
  const followers = [changes, new Follower(TOPICS.provisionRequests, parts)];
  const running = Promise.all(followers.map((follower) => follower.run()));
  logger.info('This worker is now the event subscriber');

  return {
    states: () => followers.map(({ state }) => state),
    vouch: () => cache.vouch(changes.state === 'well' ? LEASE_MS : 0),
    async end(): Promise<void> {
      ending.abort();
      await cache.vouch(0);
      await running;
      logger.info('This worker is no longer the event subscriber');
    },
  };
}

/** Runs until `stopping`. `onSettled` is told whenever this worker is standing by, or has tried its streams. */
export async function runSubscriber(
  dependencies: SubscriberDependencies,
  stopping: AbortSignal,
  onSettled: () => void,
): Promise<void> {
  const { store, logger } = dependencies;
  const holder = randomUUID();
  const warn = (error: unknown): void => logger.warn({ error }, "Could not reach the subscriber's lease");
  let term: ReturnType<typeof beginTerm> | undefined;

  while (!stopping.aborted) {
    const states = term?.states() ?? ['starting'];
    const isWell = states.every((state) => state === 'well');
    await term?.vouch();
    if (await store.eventLease.hold(holder, LEASE_MS, isWell).catch(warn)) {
      term ??= beginTerm(dependencies, holder);
    } else {
      await term?.end();
      term = undefined;
    }
    const isStarting = term !== undefined && states.includes('starting');
    if (!isStarting) onSettled();
    const pauseMs = isStarting ? RENEWAL_WHILE_STARTING_MS : RENEWAL_MS;
    await sleep(pauseMs, undefined, { signal: stopping }).catch(() => undefined);
  }
  await term?.end();
  await store.eventLease.release(holder).catch(warn);
}
