// Turns settings into the parts that the API and the worker share.
import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import { alertSender, type Alerts } from '../providers/alerts.ts';
import { createFreebit } from '../providers/freebit/index.ts';
import type { Providers } from '../providers/index.ts';
import { createMailer, type Mailer } from '../providers/mail/index.ts';
import { createSalesforce } from '../providers/salesforce/index.ts';
import type { QuotaSettings } from '../providers/salesforce/quota.ts';
import { createWhmcs } from '../providers/whmcs/index.ts';
import { connectDatabase, connectRedis } from '../store/connections.ts';
import { createStore, type Store } from '../store/index.ts';
import { createAlerts } from '../temporal/alerts.ts';
import { KeyRing } from '../temporal/key-ring.ts';
import { webUiLinks } from '../temporal/web-ui.ts';
import { freebitSettings } from './settings/freebit.ts';
import { salesforceSettings } from './settings/salesforce.ts';
import type { Settings } from './settings/schema.ts';
import { whmcsSettings } from './settings/whmcs.ts';

const openMailer = (settings: Settings): Mailer =>
  createMailer({
    url: settings.SMTP_URL,
    from: settings.MAIL_FROM,
    replyTo: settings.MAIL_REPLY_TO,
    support: settings.MAIL_SUPPORT_CC,
    defaultLanguage: settings.MAIL_DEFAULT_LANGUAGE,
    overrides: settings.MAIL_TEMPLATE_DIR,
    portalUrl: settings.PORTAL_ORIGINS[0],
    priceBookRate: settings.PRICE_BOOK_TAX_RATE,
    timeoutMs: settings.PROVIDER_TIMEOUT_MS,
  });

export function createProviders(settings: Settings, quota: QuotaSettings = {}): Providers {
  return {
    salesforce: createSalesforce({
      ...salesforceSettings(settings),
      supportEmail: settings.MAIL_SUPPORT_CC[0],
      quota: { reservePercent: settings.SF_QUOTA_RESERVE_PERCENT, ...quota },
    }),
    whmcs: createWhmcs(whmcsSettings(settings)),
    freebit: createFreebit(freebitSettings(settings)),
    mailer: openMailer(settings),
  };
}

export function openAlerts(settings: Settings, store: Store, client: Client, logger: Logger): Alerts {
  const {
    SECURITY_ALERT_WEBHOOK: webhookUrl,
    PROVIDER_TIMEOUT_MS: timeoutMs,
    TEMPORAL_UI_URL: url,
  } = settings;
  const send = alertSender({ webhookUrl, timeoutMs }, openMailer(settings));
  const links = url ? webUiLinks(url, settings.TEMPORAL_NAMESPACE) : undefined;
  return createAlerts({ send, store, client, links, logger });
}

/** Every process notices a low quota for itself, and staff hear it from the first. */
export const alertOfQuota =
  (alerts: Alerts) =>
  (text: string): void =>
    alerts.notify({ event: 'salesforce-quota', cause: 'salesforce-quota', text });

export async function openStorage(settings: Settings, logger: Logger) {
  const db = connectDatabase(settings.DATABASE_URL, logger);
  const redis = await connectRedis(settings.REDIS_URL, logger);
  const store = createStore(db, redis, {
    authSecret: settings.AUTH_SECRET,
    idHashKey: settings.ID_HASH_KEY,
    payloadKeys: new KeyRing(settings.PAYLOAD_KEYS),
    hashConcurrency: settings.PASSWORD_HASH_CONCURRENCY,
    auditRetentionDays: settings.AUDIT_LOG_RETENTION_DAYS,
  });
  async function close(): Promise<void> {
    redis.disconnect();
    await db.$disconnect();
  }
  return { db, redis, store, close };
}
