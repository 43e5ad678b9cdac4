// A row of the tables in doctor/ spoils a sound installation by `profile`, `arrange` and `settings`.
// `FAIL` then lists every check that must fail, each with what it must say. `warn`, `skip` and `ok` list some.
import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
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
  for await (const { name, status, lines } of examine(readSettings(service, env), { line }))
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

  const command = kaitsu(['doctor'], {
    ...env,
    NODE_ENV: 'production',
    PORTAL_ORIGINS: 'https://portal.example.jp',
  });

  expect([await command.ended, command.output]).toEqual([0, expect.stringContaining(' 0 failed')]);
  expect(command.output).toContain('ok    Salesforce Pub/Sub /data/ChangeEvents');
  expect(await sandbox.state()).toEqual(before);
  expect(await sandbox.mail()).toEqual([]);
});

test('the command names a wrong setting and a misspelt one, with no stack trace', async () => {
  const { env } = await installationFor();
  const wrong = { TEMPORAL_ADDRESS: `http://${env.TEMPORAL_ADDRESS}`, SIM_TOPUP_PRICE_PER_GB: '1100' };

  const command = kaitsu(['doctor'], { ...env, ...wrong });

  expect(await command.ended).toBe(1);
  expect(command.output.trim().split('\n')).toEqual([
    expect.stringContaining('Did you mean SIM_TOP_UP_PRICE_PER_GB?'),
    'These settings need attention:',
    expect.stringContaining('TEMPORAL_ADDRESS: must be host:port'),
  ]);
});

test('a database with users but no fingerprint refuses another ID_HASH_KEY, until it is adopted', async () => {
  const { env, withStorage } = await installationFor({ hasOwnServices: true });
  const email = 'early@example.jp';
  const emailHash = createHmac('sha256', env.ID_HASH_KEY).update(email).digest('hex').slice(0, 32);
  const user = { email, passwordHash: '', firstName: '太郎', lastName: '山田', credentialId: randomUUID() };
  await withStorage(({ db }) => db.user.create({ data: { ...user, createdBy: `signup-${emailHash}-g1` } }));
  const changed = { ...env, ID_HASH_KEY: randomBytes(32).toString('hex') };
  const failures = async (settings) => Object.keys((await reportOn(settings)).FAIL);

  const commands = ['api', 'worker'].map((name) => kaitsu([name], changed));
  toClose.push(...commands.map(({ stop }) => ({ close: stop })));

  for (const command of commands)
    expect([await command.ended, command.output]).toEqual([1, expect.stringMatching(/^ID_HASH_KEY is not/)]);
  expect([await failures(env), await failures(changed)]).toEqual([[], ['Postgres hash key']]);

  expect(await kaitsu(['adopt-id-hash-key'], changed).ended).toBe(0);
  expect([await failures(env), await failures(changed)]).toEqual([['Postgres hash key'], []]);
});

test('an API that started while Postgres was down stops when it finds ID_HASH_KEY changed', async () => {
  const { env, closed, withStorage } = await installationFor({ hasOwnServices: true });
  await withStorage(({ store }) => store.idHashKey.claim());
  const { host, port } = new URL(env.DATABASE_URL);
  const DATABASE_URL = env.DATABASE_URL.replace(host, closed);
  const api = kaitsu(['api'], { ...env, DATABASE_URL, ID_HASH_KEY: randomBytes(32).toString('hex') });
  const relay = createServer((socket) => pipeline(socket, connect(port, '127.0.0.1'), socket, () => {}));
  toClose.push({ close: api.stop }, relay);
  await api.untilReady();

  relay.listen(new URL(DATABASE_URL).port, '127.0.0.1');

  expect([await api.ended, api.output]).toEqual([1, expect.stringContaining('ID_HASH_KEY is not the key')]);
});
