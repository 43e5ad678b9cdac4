import { createApp } from '../../api/app.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import { probeDatabase, probeRedis } from '../../store/connections.ts';
import { createWatchedClient } from '../../temporal/client.ts';
import { createFindings } from '../../temporal/findings.ts';
import { requireIdHashKey } from '../id-hash-key.ts';
import { close, listen, stopRequested } from '../lifecycle.ts';
import { createLogger } from '../logger.ts';
import { serveMetrics, startTracing } from '../monitoring.ts';
import { loadPostcodes } from '../postcodes.ts';
import { loadSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';
import { accessSettings } from '../settings/access.ts';
import { accountSettings } from '../settings/account.ts';
import { isProduction } from '../settings/general.ts';
import { lineSettings } from '../settings/lines.ts';
import { subscriberHealth } from '../subscriber.ts';
import { temporalSettings } from '../temporal-settings.ts';
import { alertOfQuota, createProviders, openAlerts, openStorage } from '../wiring.ts';

export async function run(): Promise<void> {
  const { settings, warnings } = loadSettings(service);
  const logger = createLogger('api', settings.LOG_LEVEL);
  for (const warning of warnings) logger.warn(warning);
  const findAreas = settings.POSTCODE_FILE ? loadPostcodes(settings.POSTCODE_FILE) : undefined;
  const stopTracing = await startTracing('api', settings, logger);
  const storage = await openStorage(settings, logger);
  await requireIdHashKey(storage.store, logger);
  const temporal = createWatchedClient(temporalSettings(settings));
  const namespace = settings.TEMPORAL_NAMESPACE;
  const alerts = openAlerts(settings, storage.store, temporal, logger);

  const app = createApp({
    ...createProviders(settings, { sparesReserve: true, onLow: alertOfQuota(alerts) }),
    alerts,
    store: storage.store,
    findings: createFindings(storage.store.findings, temporal),
    findAreas,
    temporal,
    logger,
    healthChecks: {
      events: subscriberHealth(settings, storage.store),
      postgres: () => probeDatabase(storage.db),
      redis: () => probeRedis(storage.redis),
      temporal: () =>
        temporal.withDeadline(Date.now() + 2 * SECOND, () =>
          temporal.workflowService.describeNamespace({ namespace }),
        ),
    },
    settings: {
      access: accessSettings(settings),
      account: accountSettings(settings),
      lines: lineSettings(settings),
      userLimits: {
        requests: { points: settings.LIMIT_USER_REQUESTS, windowMs: MINUTE },
        costly: { points: settings.LIMIT_USER_COSTLY, windowMs: MINUTE },
      },
      followsEvents: settings.SF_EVENTS_ENABLED,
      isProduction: isProduction(settings.NODE_ENV),
      trustProxy: settings.TRUST_PROXY,
      portalOrigins: settings.PORTAL_ORIGINS,
      salesforceSignature: {
        secrets: settings.SF_WEBHOOK_SECRET,
        allowedAddresses: settings.SF_WEBHOOK_IP_ALLOWLIST,
        toleranceMs: settings.WEBHOOK_TIMESTAMP_TOLERANCE,
      },
    },
  });
  const stop = stopRequested();
  const server = await listen(app, settings.HOST, settings.PORT, 'PORT');
  const stopMetrics = await serveMetrics(settings);
  logger.child({}, { level: 'info' }).info({ port: settings.PORT }, 'API ready');

  await stop;
  await close(server, 10 * SECOND);
  await Promise.all([storage.close(), temporal.connection.close(), stopMetrics(), stopTracing()]);
}
