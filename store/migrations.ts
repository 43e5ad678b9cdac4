// Applies prisma/migrations as `prisma migrate deploy` would, with its table and its lock, so that either can follow
// the other. That command is left out of a deployment for its size.
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import pg from 'pg';

const FOLDER = join(dirname(createRequire(import.meta.url).resolve('#package')), 'prisma', 'migrations');
const PRISMA_LOCK = 72707369;
const NO_SUCH_DATABASE = '3D000';

const CREATE_TABLE = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0)`;

export const APPLIED_MIGRATIONS = `
  SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL`;

/** In the order in which they are to be applied. */
export const migrationsBeyond = (applied: { name: string }[]): string[] =>
  readdirSync(FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !applied.some(({ name }) => name === entry.name))
    .map(({ name }) => name)
    .sort();

async function withSession(url: string, work: (session: pg.Client) => Promise<unknown>): Promise<void> {
  const session = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  // The query that is under way fails with the same error.
  session.on('error', () => undefined);
  await session.connect();
  await work(session).finally(() => session.end());
}

async function apply(session: pg.Client, name: string): Promise<void> {
  const sql = readFileSync(join(FOLDER, name, 'migration.sql'), 'utf8');
  await session.query('BEGIN');
  await session.query(sql).catch((cause: unknown) => {
    throw new Error(`${name} failed, and has changed nothing: ${(cause as Error).message}`, { cause });
  });
  await session.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
    VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
  );
  await session.query('COMMIT');
}

/** The end of the session frees the lock, and rolls back a migration that failed. */
async function applyPending(session: pg.Client): Promise<void> {
  await session.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
  await session.query(CREATE_TABLE);
  const { rows } = await session.query<{ name: string }>(APPLIED_MIGRATIONS);
  for (const name of migrationsBeyond(rows)) await apply(session, name);
}

function createDatabase(url: string): Promise<void> {
  const { database = '' } = new pg.Client(url);
  return withSession(Object.assign(new URL(url), { pathname: '/postgres' }).href, (session) =>
    session.query(`CREATE DATABASE ${pg.escapeIdentifier(database)}`),
  );
}

/** Makes the database, if it is missing. Any number may run at once on one that exists. */
export async function migrate(url: string): Promise<void> {
  await withSession(url, applyPending).catch(async (error: unknown) => {
    if (!(error instanceof pg.DatabaseError) || error.code !== NO_SUCH_DATABASE) throw error;
    await createDatabase(url);
    await withSession(url, applyPending);
  });
}
