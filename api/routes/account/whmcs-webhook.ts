import { z } from 'zod';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { optional } from '../../../domain/input/fold.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { oncePerNonce, signedFields } from '../../signed-calls.ts';
import { onServiceEvent } from '../lines/service-events.ts';

const SERVICE_EVENTS = ['ServiceActivated', 'ServiceSuspended', 'ServiceUnsuspended', 'ServiceTerminated'];

const whmcsEvent = signedFields.extend({
  event: z.enum(['InvoiceCreated', 'InvoicePaid', 'ClientEdited', ...SERVICE_EVENTS]),
  clientId: whmcsId,
  invoiceId: optional(whmcsId),
  serviceId: optional(whmcsId),
});

export function whmcsWebhookRoutes(dependencies: ApiDependencies): Route[] {
  const signedWith = dependencies.settings.account.whmcsSignature;

  return [
    route({
      method: 'post',
      path: '/api/webhooks/whmcs',
      summary: "WHMCS hints that a client's records have changed",
      access: { signedWith, header: 'X-WHMCS-Signature' },
      body: whmcsEvent,
      reply: z.object({ received: z.literal(true) }),
      handle: ({ body, request }) =>
        oncePerNonce(dependencies, request, signedWith, body, async () => {
          const { event, clientId, serviceId } = body;
          await dependencies.store.cache.drop(cacheTags.client(clientId));
          if (serviceId && SERVICE_EVENTS.includes(event))
            await onServiceEvent(dependencies, { event, clientId, serviceId });
          return { received: true as const };
        }),
    }),
  ];
}
