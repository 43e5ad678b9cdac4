import { Call } from './call.ts';
import type { Mailer } from './mail/index.ts';

export interface Alert {
  /** A short name for the kind of alert, such as `needs-operator`. */
  event: string;
  /** Ids and codes only: an alert leaves the systems that hold personal data. */
  text: string;
}

interface AlertSettings {
  webhookUrl?: string;
  timeoutMs: number;
}

/** Alerts go to the webhook if there is one, and to support's mail otherwise. */
export function createAlerts({ webhookUrl, timeoutMs }: AlertSettings, mailer: Mailer) {
  return {
    async raise(key: string, alert: Alert): Promise<void> {
      if (!webhookUrl)
        return mailer.send(key, mailer.support, {
          subject: `Kaitsu alert: ${alert.event}`,
          text: alert.text,
        });
      const call = new Call({
        provider: 'Mail',
        operation: 'alert webhook',
        writes: true,
        timeoutMs,
        secrets: [],
      });
      await call.run(async (signal) => {
        const headers = { 'Content-Type': 'application/json' };
        const body = JSON.stringify({ id: key, ...alert });
        const response = await fetch(webhookUrl, {
          method: 'POST',
          headers,
          body,
          redirect: 'manual',
          signal,
        });
        await response.body?.cancel();
        if (!response.ok) throw call.badStatus(response.status);
      });
    },
  };
}

export type Alerts = ReturnType<typeof createAlerts>;
