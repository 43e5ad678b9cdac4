import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import { runSubscriber } from '../subscriber/index.ts';
import { sweepApprovedOrders } from '../activities/operations/sweep.ts';
import { APPROVED_STATUSES } from '../domain/orders/order.ts';
import { SECOND } from '../domain/time.ts';
import { accountLinks } from '../providers/account-links.ts';
import type { Alerts } from '../providers/alerts.ts';
import { createEventBus } from '../providers/salesforce/events/index.ts';
import type { Salesforce } from '../providers/salesforce/index.ts';
import { approvalEvent } from '../store/audit.ts';
import type { Store } from '../store/index.ts';
import { signalApproval } from '../temporal/approvals.ts';
import type { Approval } from '../workflows/messages.ts';
import { eventSettings } from './settings/events.ts';
import type { Settings } from './settings/schema.ts';

export interface SubscriberParts {
  salesforce: Salesforce;
  alerts: Alerts;
  store: Store;
  temporal: Client;
  logger: Logger;
}

export interface Subscriber {
  /** Resolves once `/health` tells the truth about this start, or after a few seconds. Never rejects. */
  started: Promise<void>;
  stop: () => Promise<void>;
}

export function startSubscriber(settings: Settings, parts: SubscriberParts): Subscriber {
  const pubsub = eventSettings(settings);
  if (!pubsub) return { started: Promise.resolve(), stop: () => Promise.resolve() };
  const { salesforce, alerts, store, temporal, logger } = parts;

  async function signal(sfOrderId: string, approval: Approval): Promise<void> {
    await temporal.withDeadline(Date.now() + 10 * SECOND, () =>
      signalApproval(temporal, sfOrderId, approval),
    );
    if (approval.status && !APPROVED_STATUSES.includes(approval.status)) return;
    await store.audit.record(approvalEvent(sfOrderId, approval));
  }

  async function followAccount(sfAccountId: string): Promise<void> {
    if (await store.users.findByAccount(sfAccountId))
      await accountLinks(salesforce, store.users).follow(sfAccountId);
  }

  const stopping = new AbortController();
  let running: Promise<void>;
  const settled = new Promise<void>((onSettled) => {
    running = runSubscriber(
      {
        bus: createEventBus(salesforce.api, { ...pubsub, timeoutMs: settings.PROVIDER_TIMEOUT_MS }),
        store,
        signalOrder: ({ sfOrderId, ...approval }) => signal(sfOrderId, approval),
        sweep: () => sweepApprovedOrders(salesforce, signal),
        followAccount,
        onFailure: (error) =>
          alerts.notifyOfRefusal(error, "The worker's log has the details, from its event subscriber."),
        logger,
      },
      stopping.signal,
      onSettled,
    );
  });
  return {
    started: Promise.race([settled, sleep(5 * SECOND, undefined, { ref: false })]),
    stop() {
      stopping.abort();
      return running;
    },
  };
}

/** The subscriber's entry in `/health`. One that is switched off is healthy. */
export function subscriberHealth(settings: Settings, store: Store): () => Promise<void> {
  return async () => {
    if (settings.SF_EVENTS_ENABLED && !(await store.eventLease.isHeldAndWell()))
      throw new Error("No worker is receiving Salesforce's events");
  };
}
