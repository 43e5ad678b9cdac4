import type { Alert } from '../domain/operations/alert.ts';
import { Call } from './call.ts';
import type { Mailer } from './mail/index.ts';

export interface Alerts {
  /** Tells staff, unless an earlier alert has told them of the cause. */
  raise(id: string, alert: Alert): Promise<void>;
  /** The same from outside a workflow. It returns at once, and logs a failure. */
  notify(alert: Alert): void;
  /** Notifies if the error is a provider's refusal. `where` says what failed, and where its details are. */
  notifyOfRefusal(error: unknown, where: string): void;
}

export type SendAlert = (alert: { id: string; event: string; text: string }) => Promise<void>;

interface AlertSettings {
  webhookUrl?: string;
  timeoutMs: number;
}

/** Alerts go to the webhook if there is one, and to support's mail otherwise. */
export function alertSender({ webhookUrl, timeoutMs }: AlertSettings, mailer: Mailer): SendAlert {
  return async ({ id, event, text }) => {
    if (!webhookUrl) return mailer.send(id, undefined, { subject: `Kaitsu alert: ${event}`, text });
    const call = new Call({
      provider: 'Mail',
      operation: 'alert webhook',
      writes: true,
      timeoutMs,
      secrets: [],
    });
    await call.run(async (signal) => {
      const headers = { 'Content-Type': 'application/json' };
      const body = JSON.stringify({ id, event, text });
      const response = await fetch(webhookUrl, { method: 'POST', headers, body, redirect: 'manual', signal });
      await response.body?.cancel();
      if (!response.ok) throw call.badStatus(response.status);
    });
  };
}
