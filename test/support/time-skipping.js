import { TestWorkflowEnvironment } from '@temporalio/testing';
import { service, temporal } from '../../dist/cli/settings/schema.js';
import { locate } from '../../dist/cli/stack/binaries.js';
import { loopback } from '../../dist/cli/stack/environment.js';
import { startProcess } from '../../dist/cli/stack/index.js';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { logPath } from '../../dist/cli/stack/services.js';
import { temporalSettings } from '../../dist/cli/temporal-settings.js';
import { openStorage } from '../../dist/cli/wiring.js';
import { createClient } from '../../dist/temporal/client.js';
import { SEARCH_ATTRIBUTES } from '../../dist/workflows/messages.js';
import { sandboxClient } from './sandbox.js';
import { isolate } from './stack.js';
import { TEST_SERVER } from './test-server.js';

const KEYWORD = 2;

/** A real worker and a sandbox on Temporal's time-skipping server. Its clock is shared, so tests take turns. */
export async function startSkippingStack(overrides, shared) {
  const [clock, isolated] = await Promise.all([
    locate(TEST_SERVER).then((path) =>
      TestWorkflowEnvironment.createTimeSkipping({
        server: { executable: { type: 'existing-path', path }, startupTimeout: '2m' },
      }),
    ),
    isolate({ SF_EVENTS_ENABLED: 'false', ...overrides }, shared),
  ]);
  await clock.connection.operatorService.addSearchAttributes({
    searchAttributes: Object.fromEntries(Object.values(SEARCH_ATTRIBUTES).map(({ name }) => [name, KEYWORD])),
  });
  const { settings } = isolated;
  const env = { ...isolated.env, TEMPORAL_ADDRESS: clock.address, TEMPORAL_NAMESPACE: 'default' };
  const client = createClient(temporalSettings(temporal.parse(env)));
  const [sandbox, storage, worker] = await Promise.all([
    startSandboxFor(settings, env),
    openStorage(service.parse(env), { warn() {} }),
    startProcess('worker', env, logPath(settings, 'worker')),
  ]);

  return {
    env,
    clock,
    temporal: client,
    db: storage.db,
    store: storage.store,
    sandbox: sandboxClient(loopback(settings.SANDBOX_PORT)),
    async stop() {
      await worker.stop('SIGKILL');
      await Promise.all([
        sandbox.close(),
        storage.close(),
        client.connection.close(),
        isolated.client.connection.close(),
      ]);
      await clock.teardown();
    },
  };
}
