import { randomUUID } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { service } from '../../../dist/cli/settings/schema.js';
import { localEnvironment } from '../../../dist/cli/stack/environment.js';
import { startSandboxFor } from '../../../dist/cli/stack/sandbox.js';
import { openStorage } from '../../../dist/cli/wiring.js';
import { SCHEDULES } from '../../../dist/temporal/schedules.js';
import { ok } from '../../support/http.js';
import { freePort, freePorts } from '../../support/ports.js';
import { sandboxClient } from '../../support/sandbox.js';
import { isolate, sharedServices } from '../../support/stack.js';

/** A database and a namespace, as `kaitsu migrate` leaves them. */
export async function soundServices() {
  const services = await isolate();
  for (const { scheduleId } of SCHEDULES) await services.client.schedule.getHandle(scheduleId).unpause();
  return services;
}

/** A sound installation on those services, with a sandbox of its own to spoil. */
export async function install(services, profile = 'plain') {
  const { DATA_DIR } = sharedServices().settings;
  const { DATABASE_URL, REDIS_URL, TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE } = services.env;
  const settings = {
    ...services.settings,
    ...Object.fromEntries(Object.entries(await freePorts()).map(([name, port]) => [name, Number(port)])),
    DATA_DIR: mkdtempSync(join(DATA_DIR, 'doctor-')),
    SANDBOX_PROFILE: profile,
  };
  const env = {
    ...localEnvironment({ ...settings, DATA_DIR }),
    ...{ DATABASE_URL, REDIS_URL, TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE },
  };
  const { close } = await startSandboxFor(settings, env);
  const sandbox = sandboxClient(env.SF_LOGIN_URL);

  return {
    env,
    sandbox,
    close,
    temporal: services.client,
    /** A host and port where nothing listens. */
    closed: `127.0.0.1:${await freePort()}`,
    /** The path of a new file that holds this as JSON. */
    saved(content) {
      const path = join(settings.DATA_DIR, `${randomUUID()}.json`);
      writeFileSync(path, JSON.stringify(content));
      return path;
    },
    async withStorage(use) {
      const storage = await openStorage(service.parse(env), { warn() {} });
      return use(storage).finally(storage.close);
    },
    async editProduct(sku, fields) {
      const { Product2 } = (await sandbox.state()).salesforce;
      await sandbox.edit('Product2', Product2.find((each) => each.StockKeepingUnit === sku).Id, fields);
    },
    async addLinkedClient() {
      const client = { email: 'linked@example.jp', customfields: { 198: 'C-1' } };
      const { id } = ok(await sandbox.http.post('/sandbox/whmcs/clients', client));
      const link = { Customer_Number__c: 'C-1', WHMCS_Client_ID__c: String(id) };
      await sandbox.create('Account', { LastName: '山田', ...link });
    },
  };
}
