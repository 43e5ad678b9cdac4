import { msToNumber } from '@temporalio/common';
import { service, temporal } from '../../dist/cli/settings/schema.js';
import { loopback } from '../../dist/cli/stack/environment.js';
import { startProcess } from '../../dist/cli/stack/index.js';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { logPath } from '../../dist/cli/stack/services.js';
import { temporalSettings } from '../../dist/cli/temporal-settings.js';
import { openStorage } from '../../dist/cli/wiring.js';
import { createClient } from '../../dist/temporal/client.js';
import { freePort } from './ports.js';
import { sandboxClient } from './sandbox.js';
import { startSkippingServer } from './skipping-server/index.js';
import { isolate } from './stack.js';

/** The server's clock alone. The worker and the sandbox keep real time. */
function clockOf(server) {
  let offset = 0;
  const now = () => Date.now() + offset;
  const jumpTo = (instant) => server.setOffset((offset += Math.max(instant - now(), 0)));

  return {
    now,
    /** Stops at each timer on the way, until the work that it starts is done. */
    async sleep(duration) {
      const end = now() + msToNumber(duration);
      for (let wakesAt; (wakesAt = (await server.rest()).wakesAt) < end;) await jumpTo(wakesAt);
      await jumpTo(end);
    },
  };
}

/** A real worker and a sandbox on Temporal's time-skipping server. Its clock is shared, so tests take turns. */
export async function startSkippingStack(overrides, shared) {
  const [server, isolated] = await Promise.all([
    freePort().then((port) => startSkippingServer(port)),
    isolate({ SF_EVENTS_ENABLED: 'false', ...overrides }, shared),
  ]);
  const { settings } = isolated;
  const env = { ...isolated.env, TEMPORAL_ADDRESS: server.address, TEMPORAL_NAMESPACE: 'default' };
  const client = createClient(temporalSettings(temporal.parse(env)));
  const [sandbox, storage, worker] = await Promise.all([
    startSandboxFor(settings, env),
    openStorage(service.parse(env), { warn() {} }),
    startProcess('worker', env, logPath(settings, 'worker')),
  ]);

  return {
    env,
    clock: clockOf(server),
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
      await server.stop();
    },
  };
}
