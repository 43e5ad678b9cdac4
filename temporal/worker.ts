import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import {
  makeTelemetryFilterString,
  NativeConnection,
  Runtime,
  Worker,
  type Logger as SdkLogger,
  type LogLevel,
} from '@temporalio/worker';
import type { Logger } from 'pino';
import { TASK_QUEUES, type Queue } from '../domain/queues.ts';
import { activityInterceptor } from './activity-interceptor.ts';
import type { TemporalSettings } from './client.ts';
import { dataConverter } from './codec.ts';
import { keepProbing } from './connection-watch.ts';

export interface WorkerSettings {
  /** How long running activities get to finish after SIGTERM. */
  drainMs: number;
  /** Activities a second on a provider's queue, over all workers. */
  rateLimits: Partial<Record<Queue, number>>;
}

/**
 * Ends the polls on a silent connection within 6 s, where the SDK's defaults take 45 s. A stock server hangs up on a
 * client that pings this often, unless it has answered a call in between, which the probes see to.
 */
const KEEP_ALIVE = { interval: '3s', timeout: '3s' } as const;

export const workflowBundle = (): { codePath: string } => ({
  codePath: createRequire(import.meta.url).resolve('#workflow-bundle'),
});

/** The SDK logs `(message, meta)`, and pino expects `(meta, message)`. */
function sdkLogger(logger: Logger): SdkLogger {
  const log = (level: LogLevel, message: string, meta: object = {}): void =>
    logger[level.toLowerCase() as Lowercase<LogLevel>](meta, message);
  const at = (level: LogLevel) => (message: string, meta?: object) => log(level, message, meta);
  return {
    log,
    trace: at('TRACE'),
    debug: at('DEBUG'),
    info: at('INFO'),
    warn: at('WARN'),
    error: at('ERROR'),
  };
}

const prometheusAt = (bindAddress: string) => ({
  prometheus: {
    bindAddress,
    countersTotalSuffix: true,
    unitSuffix: true,
    useSecondsForDurations: true,
    histogramBucketOverrides: {
      kaitsu_fulfilment_duration_seconds: [0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3600, 86_400],
      kaitsu_stage_duration_seconds: [1, 10, 60, 600, 3600, 21_600, 86_400, 604_800],
    },
  },
});

/** Call this once, before any worker exists. Without `metricsAddress` the SDK keeps no metrics. */
export function installRuntime(logger: Logger, metricsAddress?: string): void {
  // Under steady load V8 lets a heap grow to four times what is live before it collects.
  setFlagsFromString('--heap-growing-percent=40');
  Runtime.install({
    logger: sdkLogger(logger),
    shutdownSignals: [],
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: 'WARN', other: 'ERROR' }), forward: {} },
      metrics: metricsAddress ? prometheusAt(metricsAddress) : undefined,
    },
  });
}

/** Starts a worker for each task queue. `stopped` settles once all have drained, after `stop` or a fatal error. */
export async function startWorkers(
  temporal: TemporalSettings,
  activitiesOf: (queue: Queue) => object,
  { drainMs, rateLimits }: WorkerSettings,
): Promise<{ stop: () => void; stopped: Promise<void> }> {
  const connection = await NativeConnection.connect({ ...temporal.connection, keepAlive: KEEP_ALIVE });
  const closing = new AbortController();
  void keepProbing(connection, closing.signal);
  const workflowOptions = {
    workflowBundle: workflowBundle(),
    // Bounds memory however many runs are waiting: the rest replay when they are needed.
    maxCachedWorkflows: 600,
    // A task that waits longer than this for its worker, as in a backlog, costs a replay of its history.
    stickyQueueScheduleToStartTimeout: '5s',
    enableNonLocalActivities: false,
  } as const;

  const workers = await Promise.all(
    (Object.keys(TASK_QUEUES) as Queue[]).map((queue) =>
      Worker.create({
        connection,
        namespace: temporal.namespace,
        taskQueue: TASK_QUEUES[queue],
        activities: activitiesOf(queue),
        dataConverter: dataConverter(temporal.codec),
        interceptors: { activity: [activityInterceptor] },
        maxTaskQueueActivitiesPerSecond: rateLimits[queue],
        maxHeartbeatThrottleInterval: '2s',
        shutdownGraceTime: drainMs,
        shutdownForceTime: drainMs + 5000,
        ...(queue === 'workflows' && workflowOptions),
      }),
    ),
  );

  const stop = (): void =>
    workers.filter((worker) => worker.getState() === 'RUNNING').forEach((worker) => worker.shutdown());
  const runs = workers.map((worker) => worker.run().finally(stop));
  const stopped = Promise.allSettled(runs).then(async () => {
    closing.abort();
    await Promise.all(runs);
    await connection.close();
  });
  return { stop, stopped };
}
