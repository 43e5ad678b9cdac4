import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { migrateDatabase } from '../dist/cli/commands/migrate.js';
import { connectDatabase } from '../dist/store/connections.js';
import { ledger } from '../dist/store/ledger.js';
import { createDatabase, withDatabase } from './support/services.js';
import { sharedServices } from './support/stack.js';

const MIGRATIONS = readdirSync('prisma/migrations').filter((name) => /^\d/.test(name));
const server = sharedServices().env.DATABASE_URL;
const newName = () => `t${randomBytes(5).toString('hex')}`;

const connections = [];
function connect(url) {
  const db = connectDatabase(url, console);
  connections.push(db);
  return db;
}
afterAll(() => Promise.all(connections.map((db) => db.$disconnect())));

const historyOf = (db) => db.$queryRaw`
  SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY started_at`;

describe('migrations', () => {
  /** Prisma's own command, on the first migrations, as the first release ran it. */
  async function deployWithPrisma(DATABASE_URL, count) {
    const folder = mkdtempSync(join(tmpdir(), 'kaitsu-prisma-'));
    const later = MIGRATIONS.slice(count);
    cpSync('prisma', folder, {
      recursive: true,
      filter: (path) => !later.some((name) => path.endsWith(name)),
    });
    cpSync('package.json', join(folder, 'package.json'));
    const args = [
      'node_modules/prisma/build/index.js',
      'migrate',
      'deploy',
      '--config',
      `${folder}/config.js`,
    ];
    const env = { ...process.env, DATABASE_URL, CHECKPOINT_DISABLE: '1' };
    await promisify(execFile)(process.execPath, args, { env }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  }

  test("go on from where Prisma's command left off, and record what it would", async () => {
    const [upgraded, fresh] = [withDatabase(server, newName()), withDatabase(server, newName())];
    await deployWithPrisma(upgraded, 3);
    expect(await historyOf(connect(upgraded))).toHaveLength(3);
    await Promise.all([upgraded, upgraded, fresh].map((DATABASE_URL) => migrateDatabase({ DATABASE_URL })));

    const history = await historyOf(connect(upgraded));
    expect(history.map(({ name }) => name)).toEqual(MIGRATIONS);
    expect(await historyOf(connect(fresh))).toEqual(history);
  });

  test('one that fails leaves nothing behind, and can be run again', async () => {
    const DATABASE_URL = await createDatabase(server, newName());
    const db = connect(DATABASE_URL);
    await db.$executeRaw`CREATE TABLE audit_queue ()`;
    await expect(migrateDatabase({ DATABASE_URL })).rejects.toThrow(/0005_findings failed.*audit_queue/);
    await db.$executeRaw`DROP TABLE audit_queue`;
    await migrateDatabase({ DATABASE_URL });
    expect(await historyOf(db)).toHaveLength(MIGRATIONS.length);
  });
});

test('the ledger finds a prefix by its index, in a database that sorts as a language does', async () => {
  const DATABASE_URL = await createDatabase(
    server,
    newName(),
    "template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'",
  );
  await migrateDatabase({ DATABASE_URL });
  const db = connect(DATABASE_URL);
  await db.$executeRaw`
    INSERT INTO writes (key, irreversible, state, send, "sentAt", result)
    SELECT 'order-' || n / 2 || '.' || n, false, (ARRAY['done', 'sent'])[n % 2 + 1]::"WriteState", 1, now(), to_jsonb(n)
    FROM generate_series(1, 5000) n`;
  await db.$executeRaw`ANALYZE writes`;

  await db.$transaction(async (tx) => {
    const scans = () =>
      tx.$queryRaw`SELECT seq_scan::int FROM pg_stat_xact_user_tables WHERE relname = 'writes'`;
    const before = await scans();
    expect(await ledger(tx).unsettled('order-21.')).toMatchObject([{ key: 'order-21.43' }]);
    expect(await ledger(tx).results('order-21.')).toEqual([42]);
    await ledger(tx).prune(new Date());
    expect(await scans()).toEqual(before);
  });
});
