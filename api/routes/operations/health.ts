import { z } from 'zod';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

const health = z.enum(['ok', 'down']);

export function healthRoutes({ healthChecks }: ApiDependencies): Route[] {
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
          Object.entries(healthChecks).map(async ([name, check]) => {
            const state = await check().then(
              () => 'ok' as const,
              () => 'down' as const,
            );
            return [name, state] as const;
          }),
        );
        const status = states.find(([, state]) => state === 'down')?.[1] ?? 'ok';
        response.status(status === 'ok' ? 200 : 503);
        return { status, checks: Object.fromEntries(states) };
      },
    }),
  ];
}
