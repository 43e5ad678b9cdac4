// Prints the tables of docs/performance.md. Name rows to run only those: npm run bench -- approval catalog
import { cpus } from 'node:os';
import { startServices } from '../test/support/services.js';
import { startStack } from '../test/support/stack.js';
import { audit } from './audit.js';
import { cost } from './cost.js';
import { start, waiting } from './footprint.js';
import { importUsers } from './import.js';
import { approval, signup, slowApproval } from './latency.js';
import { ledger } from './ledger.js';
import { chosenRows, topology } from './options.js';
import { postcodes } from './postcodes.js';
import { backlog, catalog, drain } from './throughput.js';

const ROWS = {
  approval,
  slowApproval,
  signup,
  catalog,
  postcodes,
  backlog,
  drain,
  waiting,
  audit,
  import: importUsers,
  ledger,
  start,
  cost,
};

const SETTINGS = {
  PROVIDER_TIMEOUT_MS: '30000',
  PROVIDER_SETTLE_MS: '120000',
  CATALOG_RATE_LIMIT: '1000000000',
  // The benchmark sends each approval itself, so that it knows when.
  SANDBOX_FLOW: 'none',
  SF_EVENTS_ENABLED: 'false',
};

const names = chosenRows.length > 0 ? chosenRows : Object.keys(ROWS);
const unknown = names.filter((name) => !(name in ROWS));
if (unknown.length > 0)
  throw new Error(`No such row: ${unknown.join(', ')}. The rows are ${Object.keys(ROWS).join(', ')}.`);

console.log(`${cpus().length} x ${cpus()[0].model}, Node.js ${process.versions.node}, ${topology} topology`);
const services = await startServices({ topology });
for (const name of names) {
  const stack = await startStack(SETTINGS, services.shared);
  await ROWS[name](stack, (more) => startStack({ ...SETTINGS, ...more }, services.shared));
  await stack.stop();
}
await services.stop();
process.exit();
