import { z } from 'zod';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { optional } from '../../../domain/input/fold.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import type { CustomerHint } from '../../../domain/operations/audit.ts';
import { SECOND } from '../../../domain/time.ts';
import { startCustomerCheck } from '../../../temporal/audits.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { oncePerNonce, signedFields } from '../../signed-calls.ts';
import { onServiceEvent } from '../lines/service-events.ts';

/** The cron sends these for every customer each month, and no check turns on them. */
const ROUTINE_EVENTS = ['InvoiceCreated', 'InvoicePaid'];
/** These may call for a change to a line. */
const SERVICE_EVENTS = ['ServiceActivated', 'ServiceSuspended', 'ServiceUnsuspended', 'ServiceTerminated'];
const OTHER_EVENTS = [
  'InvoiceCancelled',
  'InvoiceRefunded',
  'ClientEdited',
  'ClientClosed',
  'ClientDeleted',
  'ClientMerged',
  'ServiceEdited',
  'ServiceDeleted',
];

const whmcsEvent = signedFields.extend({
  event: z.enum([...ROUTINE_EVENTS, ...SERVICE_EVENTS, ...OTHER_EVENTS]),
  clientId: whmcsId,
  invoiceId: optional(whmcsId),
  serviceId: optional(whmcsId),
});

export function whmcsWebhookRoutes(dependencies: ApiDependencies): Route[] {
  const { settings, store, temporal, logger } = dependencies;
  const signedWith = settings.account.whmcsSignature;

  /** The nightly audit finds the same, so an outage of Temporal neither fails the event nor keeps WHMCS waiting. */
  const checkCustomer = (hint: CustomerHint): Promise<void> =>
    temporal
      .withDeadline(Date.now() + 2 * SECOND, () => startCustomerCheck(temporal, hint))
      .catch((error: unknown) => logger.warn({ error, ...hint }, 'A check of a customer was not started'));

  return [
    route({
      method: 'post',
      path: '/api/webhooks/whmcs',
      summary: "WHMCS hints that a client's records have changed",
      access: { signedWith, header: 'X-WHMCS-Signature' },
      body: whmcsEvent,
      reply: z.object({ received: z.literal(true) }),
      errors: ['STILL_PROCESSING'],
      handle: ({ body, request }) =>
        oncePerNonce(dependencies, request, signedWith, body, async () => {
          const { event, clientId, serviceId } = body;
          await store.cache.drop(cacheTags.client(clientId));
          const afterRun =
            serviceId && SERVICE_EVENTS.includes(event)
              ? await onServiceEvent(dependencies, { event, clientId, serviceId })
              : undefined;
          if (!ROUTINE_EVENTS.includes(event)) await checkCustomer({ clientId, serviceId, afterRun });
          return { received: true as const };
        }),
    }),
  ];
}
