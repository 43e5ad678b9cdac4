import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { migrateDatabase } from '../../dist/cli/commands/migrate.js';
import { dev } from '../../dist/cli/settings/schema.js';
import { localEnvironment } from '../../dist/cli/stack/environment.js';
import { BINARIES, SERVICES } from '../../dist/cli/stack/services.js';
import { connectDatabase } from '../../dist/store/connections.js';
import { freePorts } from './ports.js';
import { productionServer } from './production-server.js';

export const withDatabase = (url, name) => url.replace(/\/\w+$/, `/${name}`);

export async function createDatabase(url, name, template = 'template1') {
  const db = connectDatabase(url, console);
  await db.$executeRawUnsafe(`CREATE DATABASE ${name} TEMPLATE ${template}`).finally(() => db.$disconnect());
  return withDatabase(url, name);
}

/** How many API processes a stack has, and how many workers. */
const COPIES = { development: 1, production: 2 };

/**
 * Real Postgres, Redis and Temporal on ports and in a folder of their own. Set KEEP_LOGS to keep the folder.
 * The `production` topology has Temporal's production server in place of its development server.
 */
export async function startServices({ topology = 'development' } = {}) {
  if (!(topology in COPIES)) throw new Error(`The topology is one of: ${Object.keys(COPIES).join(', ')}`);
  const { TEMPORAL_BIN, REDIS_BIN, POSTGRES_BIN } = process.env;
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-test-'));
  const settings = dev.parse({ ...(await freePorts()), DATA_DIR, TEMPORAL_BIN, REDIS_BIN, POSTGRES_BIN });
  const env = localEnvironment(settings);
  const running = {};
  const isProduction = topology === 'production';
  const [temporal] = await Promise.all([
    isProduction ? productionServer() : SERVICES.temporal,
    ...Object.values(BINARIES).map((find) => find(settings)),
  ]);
  const start = async (name) => (running[name] = await { ...SERVICES, temporal }[name](settings, env));

  const postgres = start('postgres');
  await Promise.all([
    postgres.then(async () =>
      migrateDatabase({ DATABASE_URL: await createDatabase(env.DATABASE_URL, 'migrated') }),
    ),
    start('redis'),
    isProduction ? postgres.then(() => start('temporal')) : start('temporal'),
  ]);

  return {
    /** What `startStack` needs. */
    shared: { settings, env, copies: COPIES[topology] },
    start,
    halt: (name, signal) => running[name].stop(signal),
    async stop() {
      await running.temporal.stop('SIGKILL');
      await Promise.all([running.postgres.stop(), running.redis.stop()]);
      if (process.env.KEEP_LOGS) console.log(`Logs are under ${DATA_DIR}`);
      else rmSync(DATA_DIR, { recursive: true, force: true });
    },
  };
}
