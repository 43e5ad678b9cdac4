// A pool drops only the connection that failed. After a failover the rest are as useless, and each would
// cost a request to find out.
import type { PrismaPg } from '@prisma/adapter-pg';
import { SECOND } from '../../domain/time.ts';

type Pool = ReturnType<Awaited<ReturnType<PrismaPg['connect']>>['underlyingDriver']>;
type Connection = Parameters<NonNullable<Pool['options']['verify']>>[0];

const PROBE_EVERY = 2 * SECOND;

/** Fails as a write would on a standby, and writes nothing. */
export const WRITE_PROBE = `DO $$ BEGIN
  IF current_setting('transaction_read_only')::boolean THEN
    RAISE read_only_sql_transaction USING MESSAGE = 'Postgres is read-only';
  END IF;
END $$`;

const READ_ONLY = '25006';

const showsLostPrimary = (error: Error & { code?: string }): boolean =>
  error.code === READ_ONLY || error.message === 'Query read timeout';

/** Replaces all of a pool's connections once one is read-only or silent. A query in flight is left to end. */
export function watchPool(pool: Pool): void {
  const idle = new Set<Connection>();
  let trusted = new WeakSet<Connection>();

  function replaceAll(reason: Error): void {
    trusted = new WeakSet();
    for (const connection of idle) {
      // This is how a pool hears that an idle connection is lost.
      connection.emit('error', reason);
      // A silent peer would never answer the goodbye.
      connection.connection.stream.destroy();
    }
    idle.clear();
  }

  pool.on('connect', (connection) => trusted.add(connection));
  pool.on('acquire', (connection) => idle.delete(connection));
  pool.on('remove', (connection) => idle.delete(connection));
  pool.on('release', (error: Error | undefined, connection) => {
    if (error) {
      if (showsLostPrimary(error)) replaceAll(error);
      return;
    }
    // Prisma gives a connection back in mid-transaction if its ROLLBACK got no answer.
    if (trusted.has(connection) && connection.getTransactionStatus() === 'I') idle.add(connection);
    else void connection.end();
  });

  const probe = { text: WRITE_PROBE, query_timeout: 3 * SECOND };
  const timer = setInterval(() => {
    if (pool.ending) clearInterval(timer);
    // Its failure is dealt with on release, like any query's.
    else if (pool.idleCount > 0) pool.query(probe).catch(() => undefined);
  }, PROBE_EVERY).unref();
}
