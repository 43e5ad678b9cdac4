import { startServices } from './services.js';

export default async function setUp() {
  globalThis.services = await startServices();
  process.env.KAITSU_TEST_SERVICES = JSON.stringify(globalThis.services.shared);
}
