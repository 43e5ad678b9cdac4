import { fileURLToPath } from 'node:url';
import { connectDatabase } from '../../../dist/store/connections.js';
import { startServices } from '../services.js';
import { installSkippingServer } from '../skipping-server/install.js';

/** For Jest's workers and the processes that they start. Benchmarks and the fault matrix run without it. */
function tuneForShortRuns({ env }) {
  const preload = JSON.stringify(fileURLToPath(new URL('short-lived.cjs', import.meta.url)));
  env.NODE_OPTIONS = `--max-semi-space-size=32 --require ${preload} ${env.NODE_OPTIONS ?? ''}`;
  // Each password hash touches 64 MiB of new memory, which is cheaper in huge pages.
  env.GLIBC_TUNABLES ??= 'glibc.malloc.hugetlb=1';
}

/** Tests kill processes, and never the machine. */
async function stopSyncingToDisk(url) {
  const db = connectDatabase(url, console);
  await db.$executeRaw`ALTER SYSTEM SET fsync = off`;
  await db.$executeRaw`SELECT pg_reload_conf()`;
  await db.$disconnect();
}

export default async function setUp() {
  // Installed here, where no test's time limit applies. A failure is reported by the tests that need it.
  const testServer = installSkippingServer().catch(() => undefined);
  const { shared } = (globalThis.services = await startServices());
  await Promise.all([stopSyncingToDisk(shared.env.DATABASE_URL), testServer]);
  tuneForShortRuns(process);
  process.env.KAITSU_TEST_SERVICES = JSON.stringify(shared);
}
