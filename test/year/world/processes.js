import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { migrateDatabase } from '../../../dist/cli/commands/migrate.js';
import { dev, service, temporal } from '../../../dist/cli/settings/schema.js';
import { localEnvironment } from '../../../dist/cli/stack/environment.js';
import { startProcess } from '../../../dist/cli/stack/index.js';
import { startSandboxFor } from '../../../dist/cli/stack/sandbox.js';
import { logPath, SERVICES } from '../../../dist/cli/stack/services.js';
import { temporalSettings } from '../../../dist/cli/temporal-settings.js';
import { openStorage } from '../../../dist/cli/wiring.js';
import { connectDatabase } from '../../../dist/store/connections.js';
import { createClient } from '../../../dist/temporal/client.js';
import { freePorts } from '../../support/ports.js';
import { RAISED_LIMITS } from '../../support/settings.js';
import { startSkippingServer } from '../../support/skipping-server/index.js';
import { startClock } from './clock.js';

const PRELOAD = new URL('preload.js', import.meta.url).href;
const NODE_FLAGS = `--import=${PRELOAD} --max-semi-space-size=64`;

/** A stalled call is waited for in real time. */
const SHORT_TIMEOUT = { PROVIDER_TIMEOUT_MS: '5000' };

async function prepareDatabase(env, clock) {
  await migrateDatabase(env);
  const db = connectDatabase(env.DATABASE_URL, console);
  await clock.shadowNow(db);
  await db.$executeRawUnsafe('ALTER DATABASE postgres SET synchronous_commit = off');
  await db.$disconnect();
}

/** A whole deployment on one clock, in a folder of its own. Set KEEP_LOGS to keep the folder. */
export async function startProcesses({ start, sandboxProfile, env: overrides }) {
  const { REDIS_BIN, POSTGRES_BIN, KEEP_LOGS } = process.env;
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-year-'));
  const given = { DATA_DIR, REDIS_BIN, POSTGRES_BIN, SANDBOX_PROFILE: sandboxProfile };
  const settings = dev.parse({ ...(await freePorts()), ...given, ...overrides });
  const env = { ...localEnvironment(settings), ...RAISED_LIMITS, ...SHORT_TIMEOUT, ...overrides };
  // The relay takes 100 ms to greet, so an idle connection to it is kept.
  env.SMTP_URL += '?socketTimeout=600000';
  const YEAR_CLOCK_FILE = join(DATA_DIR, 'clock');
  const clock = startClock(YEAR_CLOCK_FILE, start);

  const endings = [];
  const ending = (end) => (part) => (endings.unshift(() => end(part)), part);
  const [stopped, killed, closed] = [
    ending((part) => part.stop()),
    ending((part) => part.stop('SIGKILL')),
    ending((part) => part.close()),
  ];
  async function stop({ keep = KEEP_LOGS } = {}) {
    for (const end of endings.splice(0)) await end();
    if (!keep) rmSync(DATA_DIR, { recursive: true, force: true });
  }
  const startOwn = (name) =>
    startProcess(
      name,
      { ...env, YEAR_CLOCK_FILE, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${NODE_FLAGS}` },
      logPath(settings, name),
    ).then(killed);

  try {
    const [server, , , sandbox] = await all(
      startSkippingServer(settings.TEMPORAL_PORT, clock.offset()).then(stopped),
      SERVICES.postgres(settings, env)
        .then(stopped)
        .then(() => prepareDatabase(env, clock)),
      SERVICES.redis(settings).then(killed),
      startSandboxFor(settings, env).then(closed),
    );
    const storage = closed(await openStorage(service.parse(env), { warn() {} }));
    await storage.redis.config('SET', 'appendonly', 'no');
    const client = createClient(temporalSettings(temporal.parse(env)));
    closed(client.connection);
    const [api, worker] = await all(startOwn('api'), startOwn('worker'));
    return { settings, env, clock, server, sandbox, ...storage, client, api, worker, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Lets every start end before it throws, so that none is left running unseen. */
async function all(...starts) {
  await Promise.allSettled(starts);
  return Promise.all(starts);
}
