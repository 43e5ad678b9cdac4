// A row of the tables in doctor/ spoils a sound installation by `profile`, `arrange` and `settings`.
// `FAIL` then lists every check that must fail, each with what it must say. `warn`, `skip` and `ok` list some.
import { examine } from '../../dist/cli/doctor/index.js';
import { readSettings } from '../../dist/cli/settings/read.js';
import { service } from '../../dist/cli/settings/schema.js';
import { kaitsu } from '../support/command.js';
import { freebit } from './doctor/freebit.js';
import { install, soundServices } from './doctor/installation.js';
import { salesforce } from './doctor/salesforce.js';
import { services } from './doctor/services.js';
import { whmcs } from './doctor/whmcs.js';

let shared;
const toClose = [];

beforeAll(async () => void (shared = await soundServices()));
afterEach(() => Promise.all(toClose.splice(0).map((each) => each.close())));
afterAll(() => shared.client.connection.close());

async function installationFor({ profile, hasOwnServices } = {}) {
  const own = hasOwnServices && (await soundServices());
  const installation = await install(own || shared, profile);
  toClose.push(installation, ...(own ? [own.client.connection] : []));
  return installation;
}

/** What is said of each check, by its status and name. */
async function reportOn(env, line) {
  const report = { ok: {}, FAIL: {}, warn: {}, skip: {} };
  for await (const { name, status, lines } of examine(readSettings(service, env), line))
    report[status][name] = lines.join('\n');
  return report;
}

describe.each(Object.entries({ services, salesforce, whmcs, freebit }))('%s', (_subject, rows) => {
  test.each(rows.map((row) => [row.name, row]))('%s', async (_name, row) => {
    const installation = await installationFor(row);
    const resolved = (value) => (typeof value === 'function' ? value(installation) : value);
    await row.arrange?.(installation);
    const env = { ...installation.env, ...(await resolved(row.settings)) };

    const report = await reportOn(env, await resolved(row.line));

    const anyWords = Object.keys(row.FAIL ?? {}).map((check) => [check, expect.any(String)]);
    expect(report.FAIL).toEqual(Object.fromEntries(anyWords));
    for (const status of ['FAIL', 'warn', 'skip', 'ok'])
      for (const [check, parts] of Object.entries(row[status] ?? {}))
        for (const part of parts) expect(report[status][check]).toContain(part);
    expect(JSON.stringify(report)).not.toContain('hush-hush');
  });
});

test('the command passes a sound installation, and changes nothing', async () => {
  const { env, sandbox, addLinkedClient } = await installationFor();
  await addLinkedClient();
  const before = await sandbox.state();

  const command = kaitsu(['doctor'], { ...env, NODE_ENV: 'production' });

  expect([await command.ended, command.output]).toEqual([0, expect.stringContaining(' 0 failed')]);
  expect(command.output).toContain('ok    Salesforce Pub/Sub /data/ChangeEvents');
  expect(await sandbox.state()).toEqual(before);
  expect(await sandbox.mail()).toEqual([]);
});
