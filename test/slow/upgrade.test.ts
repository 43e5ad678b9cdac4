// The release fills a DATA_DIR and stops with runs open. Today's code starts on that folder and finishes them.
//
// To add a check, export it from a file in upgrade/, as `{ 'what must hold': { before, after } }`:
//   before(stack)            runs on the release, and returns what the later steps need
//   last(stack, left, soon)  is optional, and runs just before the release stops: `soon` is a date just after that
//   after(stack, left)       runs on today's code
// `stack` has `api`, `sandbox`, `temporal` and `run`, and in `after` also `env` and `stoppedAt`.
// Each step runs beside those of the other checks, so each check brings its own customers.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { temporal } from '../../dist/cli/settings/schema.js';
import { loopback } from '../../dist/cli/stack/environment.js';
import { temporalSettings } from '../../dist/cli/temporal-settings.js';
import { createClient } from '../../dist/temporal/client.js';
import { devFolder, kaitsu } from '../support/command.js';
import { httpClient } from '../support/http.js';
import { buildRelease } from '../support/release.js';
import { runClient } from '../support/runs.js';
import { sandboxClient } from '../support/sandbox.js';
import { RAISED_LIMITS } from '../support/settings.js';

/** Long enough for the `last` steps and the release's stop. */
const SOON_MS = 25_000;

const checks = [];
for (const file of readdirSync('test/slow/upgrade')) {
  const { default: exported } = await import(`./upgrade/${file}`);
  checks.push(...Object.entries(exported).map(([name, steps]) => ({ name, ...steps })));
}

let folder, running, stack;

async function start({ main, env } = {}) {
  const settings = { ...folder.env, ...RAISED_LIMITS, PROVIDER_SETTLE_MS: '5000', ...env };
  running = kaitsu(['dev'], settings, undefined, main);
  await running.untilReady();
}

function clients() {
  const client = createClient(temporalSettings(temporal.parse(folder.written())));
  return {
    api: httpClient(loopback(folder.env.PORT)),
    sandbox: sandboxClient(loopback(folder.env.SANDBOX_PORT)),
    temporal: client,
    run: (workflowId) => runClient(client, workflowId),
  };
}

beforeAll(async () => {
  folder = await devFolder();
  await start(await buildRelease(join(folder.env.DATA_DIR, 'release')));
  stack = clients();

  // A step that fails is reported by its own check, and spares the others.
  for (const check of checks) check.left = check.before(stack);
  await Promise.allSettled(checks.map(({ left }) => left));
  const soon = new Date(Date.now() + SOON_MS).toISOString();
  for (const check of checks)
    check.left = check.left.then(async (left) => (await check.last?.(stack, left, soon), left));
  await Promise.allSettled(checks.map(({ left }) => left));

  expect(await running.stop()).toBe(0);
  stack.stoppedAt = Date.now();
  await start();
  stack.env = folder.written();
}, 600_000);

afterAll(async () => {
  await stack?.temporal.connection.close();
  await running?.stop();
  if (process.env.KEEP_LOGS) console.log(`Logs are under ${folder.env.DATA_DIR}`);
  else folder.remove();
});

for (const check of checks) test.concurrent(check.name, async () => check.after(stack, await check.left));
