// Turns settings into the parts that the API and the worker share.
import type { Logger } from 'pino';
import { createAlerts } from '../providers/alerts.ts';
import { createFreebit } from '../providers/freebit/index.ts';
import type { Providers } from '../providers/index.ts';
import { createMailer } from '../providers/mail/index.ts';
import { createSalesforce } from '../providers/salesforce/index.ts';
import type { QuotaSettings } from '../providers/salesforce/quota.ts';
import { createWhmcs } from '../providers/whmcs/index.ts';
import { connectDatabase, connectRedis } from '../store/connections.ts';
import { createStore } from '../store/index.ts';
import { freebitSettings } from './settings/freebit.ts';
import { salesforceSettings } from './settings/salesforce.ts';
import type { Settings } from './settings/schema.ts';
import { whmcsSettings } from './settings/whmcs.ts';

export function createProviders(settings: Settings, quota: QuotaSettings = {}): Providers {
  const timeoutMs = settings.PROVIDER_TIMEOUT_MS;
  const mailer = createMailer({
    url: settings.SMTP_URL,
    from: settings.MAIL_FROM,
    support: settings.MAIL_SUPPORT_CC,
    timeoutMs,
  });
  return {
    salesforce: createSalesforce({
      ...salesforceSettings(settings),
      supportEmail: settings.MAIL_SUPPORT_CC,
      quota: { reservePercent: settings.SF_QUOTA_RESERVE_PERCENT, ...quota },
    }),
    whmcs: createWhmcs(whmcsSettings(settings)),
    freebit: createFreebit(freebitSettings(settings)),
    mailer,
    alerts: createAlerts({ webhookUrl: settings.SECURITY_ALERT_WEBHOOK, timeoutMs }, mailer),
  };
}

export async function openStorage(settings: Settings, logger: Logger) {
  const db = connectDatabase(settings.DATABASE_URL, logger);
  const redis = await connectRedis(settings.REDIS_URL, logger);
  const store = createStore(db, redis, {
    authSecret: settings.AUTH_SECRET,
    idHashKey: settings.ID_HASH_KEY,
    hashConcurrency: settings.PASSWORD_HASH_CONCURRENCY,
    auditRetentionDays: settings.AUDIT_LOG_RETENTION_DAYS,
  });
  async function close(): Promise<void> {
    redis.disconnect();
    await db.$disconnect();
  }
  return { db, redis, store, close };
}
