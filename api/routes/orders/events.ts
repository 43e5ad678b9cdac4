import { Refusal } from '../../../domain/faults.ts';
import type { ApiDependencies } from '../../context.ts';
import { streamChanges } from '../../event-stream.ts';
import { route, type Route } from '../../route.ts';
import { orderParams, orderReads, orderReply, orderTags } from './reads.ts';

/** In one process, whose sockets are what this protects. */
const MAX_STREAMS_PER_USER = 20;

export function orderEventRoutes(dependencies: ApiDependencies): Route[] {
  const orders = orderReads(dependencies);
  const openStreams = new Map<string, number>();

  function countStreams(userId: string, change: number): number {
    const open = (openStreams.get(userId) ?? 0) + change;
    if (open > 0) openStreams.set(userId, open);
    else openStreams.delete(userId);
    return open;
  }

  return [
    route({
      method: 'get',
      path: '/api/orders/:sfOrderId/events',
      summary: 'One order as server-sent events: now, and on each change',
      params: orderParams,
      events: orderReply,
      errors: ['RATE_LIMITED'],
      async handle({ user, params: { sfOrderId }, ...exchange }) {
        try {
          if (countStreams(user.id, 1) > MAX_STREAMS_PER_USER) throw new Refusal('RATE_LIMITED');
          await streamChanges(dependencies, exchange, {
            tags: orderTags(sfOrderId),
            read: () => orders.one(user, sfOrderId),
          });
        } finally {
          countStreams(user.id, -1);
        }
      },
    }),
  ];
}
