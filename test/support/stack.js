import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { prepareTemporal } from '../../dist/cli/commands/migrate.js';
import { dev, service, temporal } from '../../dist/cli/settings/schema.js';
import { localEnvironment, loopback } from '../../dist/cli/stack/environment.js';
import { startProcess } from '../../dist/cli/stack/index.js';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { logPath } from '../../dist/cli/stack/services.js';
import { temporalSettings } from '../../dist/cli/temporal-settings.js';
import { openStorage } from '../../dist/cli/wiring.js';
import { createClient } from '../../dist/temporal/client.js';
import { SCHEDULES } from '../../dist/temporal/schedules.js';
import { httpClient } from './http.js';
import { freePort, freePorts } from './ports.js';
import { runClient } from './runs.js';
import { sandboxClient } from './sandbox.js';
import { createDatabase } from './services.js';
import { RAISED_LIMITS } from './settings.js';
import { until } from './until.js';

/** Short, so that a stalled call and its settling take seconds. */
const TEST_SETTINGS = { PROVIDER_TIMEOUT_MS: '3000', PROVIDER_SETTLE_MS: '5000' };

export const sharedServices = () => JSON.parse(process.env.KAITSU_TEST_SERVICES);

async function ownRedis(url) {
  const redis = new Redis(url);
  return `${url}/${await redis.incr('databases').finally(() => redis.disconnect())}`;
}

/** A database, a Redis database and a Temporal namespace that nothing else uses, with the settings that name them. */
export async function isolate(overrides = {}, shared = sharedServices()) {
  const name = `t${randomBytes(5).toString('hex')}`;
  const { POSTGRES_PORT, REDIS_PORT, TEMPORAL_PORT, TEMPORAL_UI_PORT, CODEC_PORT, DATA_DIR } =
    shared.settings;
  const common = { POSTGRES_PORT, REDIS_PORT, TEMPORAL_PORT, TEMPORAL_UI_PORT, CODEC_PORT };
  const settings = dev.parse({
    ...(await freePorts()),
    ...common,
    DATA_DIR: join(DATA_DIR, name),
    ...overrides,
    NODE_ENV: undefined,
  });
  logPath(settings, 'api');
  const env = {
    // Under the shared folder, so that every stack has the same keys.
    ...localEnvironment({ ...settings, DATA_DIR }),
    ...TEST_SETTINGS,
    ...RAISED_LIMITS,
    DATABASE_URL: await createDatabase(shared.env.DATABASE_URL, name, 'migrated'),
    REDIS_URL: await ownRedis(shared.env.REDIS_URL),
    TEMPORAL_NAMESPACE: name,
    ...overrides,
  };
  const client = createClient(temporalSettings(temporal.parse(env)));
  await client.workflowService.registerNamespace({
    namespace: name,
    workflowExecutionRetentionPeriod: { seconds: 86_400 },
  });
  await until(() => prepareTemporal(env).then(() => true));
  // A sweep that fell in the middle of a test would add calls and signals of its own.
  await Promise.all(SCHEDULES.map(({ scheduleId }) => client.schedule.getHandle(scheduleId).pause()));
  return { settings, env, client };
}

/** A whole deployment on the shared services: a sandbox, and the API and a worker as real processes. */
export async function startStack(overrides = {}, shared = sharedServices()) {
  const { settings, env, client } = await isolate(overrides, shared);
  const sandbox = await startSandboxFor(settings, env);
  const { db, store, close } = await openStorage(service.parse(env), { warn() {} });
  const children = [];
  const workers = [];
  const { copies } = shared;
  const apiPorts = [settings.PORT, ...(await Promise.all(Array.from({ length: copies - 1 }, freePort)))];

  async function start(name, more) {
    const child = await startProcess(
      name,
      { ...env, ...more },
      logPath(settings, `${name}-${randomBytes(3).toString('hex')}`),
    );
    children.push(child);
    return child;
  }

  const stack = {
    settings,
    env,
    db,
    store,
    temporal: client,
    api: httpClient(apiPorts.map(loopback)),
    sandbox: sandboxClient(loopback(settings.SANDBOX_PORT), sandbox),
    run: (workflowId) => runClient(client, workflowId),
    /** The new worker becomes `stack.worker`, which has `stop(signal)`. */
    async startWorker(more) {
      workers.push((stack.worker = await start('worker', more)));
      return stack.worker;
    },
    /** As many as the topology has. */
    startWorkers: (more) => Promise.all(Array.from({ length: copies }, () => stack.startWorker(more))),
    stopWorkers: (signal) => Promise.all(workers.splice(0).map((worker) => worker.stop(signal))),
    /** Another API process, as a client with `stop(signal)`. */
    async startApi(more) {
      const port = await freePort();
      const { stop, pid } = await start('api', { PORT: String(port), ...more });
      return { ...httpClient(loopback(port)), stop, pid };
    },
    logs() {
      const folder = join(settings.DATA_DIR, 'logs');
      return readdirSync(folder)
        .map((file) => readFileSync(join(folder, file), 'utf8'))
        .join('');
    },
    async stop() {
      await Promise.all(children.map((child) => child.stop('SIGKILL')));
      await sandbox.close();
      await Promise.all([close(), client.connection.close()]);
    },
  };
  await Promise.all([stack.startWorkers(), ...apiPorts.map((port) => start('api', { PORT: String(port) }))]);
  return stack;
}

/** One stack for a test file. It takes seconds to start, so tests share it and each brings its own customers. */
export function useStack(overrides) {
  const stack = {};
  beforeAll(async () => Object.setPrototypeOf(stack, await startStack(overrides)), 180_000);
  afterAll(() => stack.stop?.());
  return stack;
}
