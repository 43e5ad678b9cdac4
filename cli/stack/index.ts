import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { CommandError } from '../command-error.ts';
import { startCodecServer } from '../commands/codec-server.ts';
import { migrateDatabase, prepareTemporal } from '../commands/migrate.ts';
import { close, stopRequested } from '../lifecycle.ts';
import { environment, readSettings, type Environment } from '../settings/read.ts';
import { codecServer, dev, service, type DevSettings } from '../settings/schema.ts';
import { startChild, type Child } from './child.ts';
import { localEnvironment, loopback, withUsersOwn, writeEnvFile } from './environment.ts';
import { requireFreePorts } from './ports.ts';
import { startSandboxFor } from './sandbox.ts';
import { BINARIES, logPath, SERVICES } from './services.ts';

export interface Stack {
  settings: DevSettings;
  env: Environment;
  /** Resolves on Ctrl-C, and rejects if a process dies. */
  ended: Promise<void>;
}

type Service = keyof typeof SERVICES;

/** A service is embedded unless the user has pointed its setting elsewhere. */
const ADDRESS_SETTINGS = {
  postgres: 'DATABASE_URL',
  redis: 'REDIS_URL',
  temporal: 'TEMPORAL_ADDRESS',
} satisfies Record<Service, string>;
const SERVICE_OF_PORT: Record<string, Service> = {
  POSTGRES_PORT: 'postgres',
  REDIS_PORT: 'redis',
  TEMPORAL_PORT: 'temporal',
  TEMPORAL_UI_PORT: 'temporal',
};

const PROCESS_PORTS = ['PORT', 'API_METRICS_PORT', 'WORKER_METRICS_PORT'];

const MAIN = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist/cli/main.js');

export const startProcess = (name: 'api' | 'worker', env: Environment, log: string): Promise<Child> =>
  startChild({
    name: `The ${name}`,
    command: [process.execPath, MAIN, name],
    env: { ...process.env, ...env },
    logPath: log,
    isUp: (logged) => /\bready\b/.test(logged),
  });

/** Runs the local stack for as long as `use` takes, and stops all that it started, whatever happens. */
export async function withStack(
  { servicesOnly }: { servicesOnly: boolean },
  use: (stack: Stack) => Promise<void>,
): Promise<void> {
  const own = environment();
  const given = readSettings(dev, own);
  const settings = { ...given, DATA_DIR: resolve(given.DATA_DIR) };
  mkdirSync(settings.DATA_DIR, { recursive: true });
  const local = localEnvironment(settings);
  const env = withUsersOwn(local, own);
  // It names one process's port, and DATA_DIR/env must start any number of them.
  delete env.METRICS_PORT;
  readSettings(service, env);
  const embedded = (Object.keys(SERVICES) as Service[]).filter(
    (name) => env[ADDRESS_SETTINGS[name]] === local[ADDRESS_SETTINGS[name]],
  );

  // Before Ctrl-C is caught, so that it ends an installation at once.
  await all(...embedded.map((name) => BINARIES[name](settings)));
  const release = await claimDataDir(settings, embedded, servicesOnly);
  const stopped = stopRequested();
  const children: Child[] = [];
  const servers: (() => Promise<void>)[] = [];
  const start = (starting: Promise<Child>): Promise<unknown> =>
    starting.then((child) => children.push(child));
  const startService = async (name: Service): Promise<unknown> =>
    embedded.includes(name) && start(SERVICES[name](settings, env));
  const startOwn = async (name: 'api' | 'worker', metricsPort: number): Promise<unknown> =>
    servicesOnly ||
    start(startProcess(name, { ...env, METRICS_PORT: String(metricsPort) }, logPath(settings, name)));

  let serviceCount = Infinity;
  try {
    console.log('Starting the stack...');
    await all(
      startService('postgres').then(() => migrateDatabase(env)),
      startService('temporal').then(() => prepareTemporal(env)),
      startService('redis'),
      startSandboxFor(settings, env).then((sandbox) => servers.push(() => sandbox.close())),
      startCodecServer(codecSettings(settings, env)).then((server) => servers.push(() => close(server, 0))),
    );
    serviceCount = children.length;
    await all(startOwn('worker', settings.WORKER_METRICS_PORT), startOwn('api', settings.API_METRICS_PORT));
    writeEnvFile(join(settings.DATA_DIR, 'env'), env);
    printAddresses(settings, env.TEMPORAL_ADDRESS, servicesOnly);

    const died = Promise.race(children.map(({ exited }) => exited)).then((message) =>
      Promise.reject(new CommandError(message)),
    );
    const ended = Promise.race([stopped, died]);
    ended.catch(() => undefined);
    await use({ settings, env, ended });
  } finally {
    // The API and the worker go first, so that they drain while what they use is still there.
    await Promise.all(children.splice(serviceCount).map((child) => child.stop()));
    await Promise.all([...children.map((child) => child.stop()), ...servers.map((stop) => stop())]);
    release();
  }
}

/** Lets every start end before it throws, so that none is left running unseen. */
async function all(...starts: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(starts);
  await Promise.all(starts);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Checks the ports, and notes that the folder is in use. Returns how to take the note back. */
async function claimDataDir(
  settings: DevSettings,
  embedded: Service[],
  servicesOnly: boolean,
): Promise<() => void> {
  const pidFile = join(settings.DATA_DIR, 'pid');
  const wasKilled = existsSync(pidFile) && !isRunning(Number(readFileSync(pidFile, 'utf8')));
  const ports = Object.entries(settings).filter((entry): entry is [string, number] => {
    const owner = SERVICE_OF_PORT[entry[0]];
    return PROCESS_PORTS.includes(entry[0])
      ? !servicesOnly
      : entry[0].endsWith('_PORT') && (!owner || embedded.includes(owner));
  });
  await requireFreePorts(Object.fromEntries(ports), wasKilled ? 45_000 : 1500);
  writeFileSync(pidFile, String(process.pid));
  return () => rmSync(pidFile, { force: true });
}

function codecSettings(
  { CODEC_PORT, TEMPORAL_UI_PORT }: DevSettings,
  env: Environment,
): ReturnType<typeof codecServer.parse> {
  const CODEC_ORIGINS = `${loopback(TEMPORAL_UI_PORT)},http://localhost:${TEMPORAL_UI_PORT}`;
  return readSettings(codecServer, {
    ...env,
    HOST: '127.0.0.1',
    CODEC_PORT: String(CODEC_PORT),
    CODEC_ORIGINS,
  });
}

function printAddresses(
  settings: DevSettings,
  temporalAddress: string | undefined,
  servicesOnly: boolean,
): void {
  if (!servicesOnly) {
    const metrics = [settings.API_METRICS_PORT, settings.WORKER_METRICS_PORT].map(
      (port) => `${loopback(port)}/metrics`,
    );
    console.log(`  API              ${loopback(settings.PORT)}`);
    console.log(`  API docs         ${loopback(settings.PORT)}/docs`);
    console.log(`  Metrics          ${metrics.join(', ')}`);
  }
  console.log(`  Sandbox console  ${loopback(settings.SANDBOX_PORT)}`);
  console.log(`  Temporal Web UI  ${loopback(settings.TEMPORAL_UI_PORT)}`);
  console.log(`  Temporal         ${temporalAddress}`);
  console.log('  Settings and logs are in DATA_DIR, as env and logs/');
}
