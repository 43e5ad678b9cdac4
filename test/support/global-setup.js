import { locate } from '../../dist/cli/stack/binaries.js';
import { startServices } from './services.js';
import { TEST_SERVER } from './test-server.js';

export default async function setUp() {
  // Installed here, where no test's time limit applies. A failure is reported by the tests that need it.
  const testServer = locate(TEST_SERVER).catch(() => undefined);
  globalThis.services = await startServices();
  await testServer;
  process.env.KAITSU_TEST_SERVICES = JSON.stringify(globalThis.services.shared);
}
