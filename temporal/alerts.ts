import { randomUUID } from 'node:crypto';
import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import { FaultError } from '../domain/faults.ts';
import {
  ALERT_LIFETIME,
  isProviderRefusal,
  refusalAlert,
  type Alert,
  type RaisedAlert,
} from '../domain/operations/alert.ts';
import type { Alerts, SendAlert } from '../providers/alerts.ts';
import { isWaiting, waitingFilter } from './waiting-runs.ts';
import type { WebUiLinks } from './web-ui.ts';

interface Kept {
  send: number;
  ageMs: number;
  result: unknown;
}

interface AlertParts {
  send: SendAlert;
  store: {
    pseudonym(text: string): string;
    ledger: {
      find(key: string): Promise<Kept | undefined>;
      replace(key: string, result: RaisedAlert, seen?: Kept): Promise<boolean>;
      forget(key: string): Promise<void>;
    };
  };
  client: Client;
  links?: WebUiLinks;
  logger: Logger;
}

/** The one way to staff, from a workflow or from outside one. The ledger holds each cause's last alert for all processes. */
export function createAlerts({ send, store, client, links, logger }: AlertParts): Alerts {
  const { ledger } = store;

  /** A waiting run relies on an earlier alert only while that alert's own run waits: after that, nobody is looking. */
  async function isCovered({ workflowId, waiting }: Alert, last: RaisedAlert): Promise<boolean> {
    if (!waiting) return true;
    if (!last.waiting || !last.workflowId || last.workflowId === workflowId) return false;
    return isWaiting(client, last.workflowId, waiting.code);
  }

  /** Whether this alert is the one to speak for its cause. */
  async function claim(key: string, id: string, alert: Alert): Promise<boolean> {
    for (;;) {
      const kept = await ledger.find(key);
      const last = kept && kept.ageMs < ALERT_LIFETIME ? (kept.result as RaisedAlert) : undefined;
      if (last?.id === id) return true;
      if (last && (await isCovered(alert, last))) return false;
      if (await ledger.replace(key, { id, workflowId: alert.workflowId, waiting: alert.waiting }, kept))
        return true;
    }
  }

  function withLinks({ text, workflowId, waiting }: Alert): string {
    const filter = waiting && waitingFilter(waiting.code);
    return [
      text,
      links && workflowId && `The run: ${links.toRun(workflowId)}`,
      filter && `The waiting runs: ${links ? links.toList(filter) : 'see Web UI'}\nIts filter: ${filter}`,
    ]
      .filter(Boolean)
      .join('\n\n');
  }

  async function raise(id: string, alert: Alert): Promise<void> {
    const key = alert.cause && `alert-cause.${store.pseudonym(alert.cause)}`;
    if (key && !(await claim(key, id, alert))) return;
    try {
      await send({ id, event: alert.event, text: withLinks(alert) });
    } catch (error) {
      // Staff have not heard, so the next failure must be free to tell them.
      if (key) await ledger.forget(key);
      throw error;
    }
  }

  function notify(alert: Alert): void {
    raise(`${alert.event}.${randomUUID()}`, alert).catch((error: unknown) =>
      logger.error({ error, event: alert.event }, 'An alert could not be sent'),
    );
  }

  return {
    raise,
    notify,
    notifyOfRefusal(error, where) {
      if (error instanceof FaultError && isProviderRefusal(error.fault))
        notify(refusalAlert(error.fault, where));
    },
  };
}
