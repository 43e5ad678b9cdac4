import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { SECOND } from '../../../domain/time.ts';
import { TOPICS } from '../../../providers/salesforce/events/index.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

const health = z.enum(['ok', 'down']);

const count = z.int().nonnegative();

/** A part that is silent is down, and a probe must hear so before its own time runs out. */
const stateOf = (check: () => Promise<unknown>): Promise<z.output<typeof health>> =>
  Promise.race([
    check().then(
      () => 'ok' as const,
      () => 'down' as const,
    ),
    sleep(3 * SECOND, 'down' as const, { ref: false }),
  ]);

export function healthRoutes({ healthChecks, settings, store }: ApiDependencies): Route[] {
  async function eventsStatus(): Promise<'ok' | 'off' | 'down'> {
    if (!settings.followsEvents) return 'off';
    return (await store.eventLease.isHeldAndWell().catch(() => false)) ? 'ok' : 'down';
  }

  async function topicState(name: string) {
    const lastEventAt = await store.eventCheckpoints.lastEventAt(name).catch(() => undefined);
    return { name, lastEventAt: lastEventAt?.toISOString() };
  }

  const cacheRoute = (path: string): Route =>
    route({
      method: 'get',
      path,
      summary: "This process's cache hits and misses by kind, and the tags that it has dropped",
      access: 'public',
      isSelfContained: true,
      reply: z.object({
        timestamp: z.iso.datetime(),
        metrics: z.record(z.string(), z.union([z.object({ hits: count, misses: count }), count])),
      }),
      async handle() {
        const { reads, drops } = await store.cache.tally();
        return { timestamp: new Date().toISOString(), metrics: { ...reads, invalidations: drops } };
      },
    });

  return [
    route({
      method: 'get',
      path: '/health/live',
      summary: 'Whether the process answers',
      access: 'public',
      reply: z.object({ status: z.literal('ok') }),
      handle: () => Promise.resolve({ status: 'ok' as const }),
    }),

    route({
      method: 'get',
      path: '/health',
      summary: 'The state of each part that the API depends on; 503 if one is down',
      access: 'public',
      reply: z.object({ status: health, checks: z.record(z.string(), health) }),
      otherStatuses: [503],
      async handle({ response }) {
        const states = await Promise.all(
          Object.entries(healthChecks).map(async ([name, check]) => [name, await stateOf(check)] as const),
        );
        const status = states.find(([, state]) => state === 'down')?.[1] ?? 'ok';
        response.status(status === 'ok' ? 200 : 503);
        return { status, checks: Object.fromEntries(states) };
      },
    }),

    route({
      method: 'get',
      path: '/health/sf-events',
      summary: "Whether Salesforce's events are arriving, and when each topic last had one; 503 if not",
      access: 'public',
      reply: z.object({
        status: z.enum(['ok', 'off', 'down']),
        topics: z.array(z.object({ name: z.string(), lastEventAt: z.iso.datetime().optional() })),
      }),
      otherStatuses: [503],
      async handle({ response }) {
        const status = await eventsStatus();
        response.status(status === 'down' ? 503 : 200);
        return { status, topics: await Promise.all(Object.values(TOPICS).map(topicState)) };
      },
    }),

    cacheRoute('/api/health/services/cache'),
    cacheRoute('/health/catalog/cache'),
  ];
}
