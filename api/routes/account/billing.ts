import { z } from 'zod';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

export function billingRoutes({ whmcs }: ApiDependencies): Route[] {
  return [
    route({
      method: 'get',
      path: '/api/billing/payment-methods/summary',
      summary: 'Whether the customer has a pay method',
      reply: z.object({ hasPaymentMethod: z.boolean() }),
      handle: async ({ user }) => ({
        hasPaymentMethod: (await whmcs.listPayMethods(user.whmcsClientId)).length > 0,
      }),
    }),
  ];
}
