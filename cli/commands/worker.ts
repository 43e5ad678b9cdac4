import { createActivities } from '../../activities/index.ts';
import { Once } from '../../activities/once.ts';
import { SECOND } from '../../domain/time.ts';
import { createWatchedClient } from '../../temporal/client.ts';
import { startSubscriber } from '../subscriber.ts';
import { createFindings, gaugeOpenFindings } from '../../temporal/findings.ts';
import { gaugeOpenRuns } from '../../temporal/open-runs.ts';
import { otherRuns } from '../../temporal/other-runs.ts';
import { installRuntime, startWorkers } from '../../temporal/worker.ts';
import { requireIdHashKey } from '../id-hash-key.ts';
import { stopRequested } from '../lifecycle.ts';
import { createLogger } from '../logger.ts';
import { serveMetrics, spareLoopbackAddress, startTracing } from '../monitoring.ts';
import { loadSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';
import { alertOfQuota, createProviders, openAlerts, openStorage } from '../wiring.ts';

export async function run(): Promise<void> {
  const { settings, warnings } = loadSettings(service);
  const logger = createLogger('worker', settings.LOG_LEVEL);
  for (const warning of warnings) logger.warn(warning);
  const stopTracing = await startTracing('worker', settings, logger);
  const sdkMetrics = settings.METRICS_PORT ? await spareLoopbackAddress() : undefined;
  installRuntime(logger, sdkMetrics);
  const storage = await openStorage(settings, logger);
  await requireIdHashKey(storage.store, logger);
  const { store } = storage;
  const temporal = createWatchedClient(temporalSettings(settings));
  const alerts = openAlerts(settings, store, temporal, logger);
  const dependencies = {
    ...createProviders(settings, { onLow: alertOfQuota(alerts) }),
    alerts,
    store,
    runs: otherRuns(temporal),
    findings: createFindings(store.findings, temporal),
    once: new Once(store, settings.PROVIDER_SETTLE_MS),
  };

  gaugeOpenRuns(temporal, store.cache);
  gaugeOpenFindings(store.findings);
  // Before the workers, so that a taken port stops the process while it holds no task.
  const stopMetrics = await serveMetrics(settings, sdkMetrics);

  const workers = await startWorkers(
    temporalSettings(settings),
    (queue) => createActivities(queue, dependencies),
    {
      drainMs: settings.PROVIDER_TIMEOUT_MS + 5 * SECOND,
      rateLimits: {
        salesforce: settings.SF_RATE_LIMIT,
        whmcs: settings.WHMCS_RATE_LIMIT,
        freebit: settings.FREEBIT_RATE_LIMIT,
        mail: settings.MAIL_RATE_LIMIT,
      },
    },
  );
  const subscriber = startSubscriber(settings, { ...dependencies, temporal, logger });
  void stopRequested().then(workers.stop);
  await subscriber.started;
  logger.child({}, { level: 'info' }).info('Worker ready');

  // Activities use the stores until the last one has drained.
  await workers.stopped;
  await subscriber.stop();
  await Promise.all([storage.close(), stopMetrics(), stopTracing()]);
}
