import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { parseEnv } from 'node:util';
import { startCodecServer } from '../dist/cli/commands/codec-server.js';
import { readSettings } from '../dist/cli/settings/read.js';
import { gather } from '../dist/cli/settings/reading/sources.js';
import { codecServer, dev, service } from '../dist/cli/settings/schema.js';
import { unfitForProduction } from '../dist/cli/settings/reading/production.js';
import { localEnvironment } from '../dist/cli/stack/environment.js';
import { temporalSettings } from '../dist/cli/temporal-settings.js';

const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-settings-'));
const local = localEnvironment(dev.parse({ DATA_DIR }));
const production = { ...local, NODE_ENV: 'production' };
const random = (bytes = 32, encoding = 'hex') => randomBytes(bytes).toString(encoding);

afterAll(() => rmSync(DATA_DIR, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(DATA_DIR, name), content);
  return join(DATA_DIR, name);
}

function refusal(from, schema = service) {
  try {
    readSettings(schema, from);
  } catch (error) {
    return error.message;
  }
}

describe('production', () => {
  test('takes the secrets that `kaitsu dev` generates', () => expect(refusal(production)).toBeUndefined());

  test('takes random secrets', () => {
    const secrets = Array.from({ length: 1000 }, () => [random(16), random(32), random(32, 'base64')]).flat();
    expect(secrets.flatMap((AUTH_SECRET) => unfitForProduction(['AUTH_SECRET'], { AUTH_SECRET }))).toEqual(
      [],
    );
  });

  test.each([
    ['AUTH_SECRET', 'a'.repeat(64), 'is too repetitive'],
    ['AUTH_SECRET', '0123456789abcdef0123456789abcdef', 'is too repetitive'],
    ['AUTH_SECRET', 'abcdefghijklmnopqrstuvwxyz012345', 'is too repetitive'],
    ['ID_HASH_KEY', 'please-change-me-before-going-live-9f', 'looks like a placeholder'],
    ['SF_WEBHOOK_SECRET', `${random()},short`, 'is shorter than 32'],
    ['SF_WEBHOOK_SECRET', ',', 'is not set'],
    ['WHMCS_WEBHOOK_SECRET', undefined, 'is not set'],
    ['PAYLOAD_KEYS', `1:${Buffer.alloc(32).toString('base64')}`, 'is too repetitive'],
    ['WHMCS_API_SECRET', 'changeme', 'looks like a placeholder'],
    ['DATABASE_URL', 'postgresql://kaitsu:postgres@127.0.0.1/kaitsu', 'has a password that looks like'],
    ['PROVIDER_SETTLE_MS', '120', 'is in milliseconds'],
  ])('refuses a weak %s (%#), which development takes', (name, value, reason) => {
    expect(refusal({ ...production, [name]: value })).toContain(`  ${name}: ${reason}`);
    expect(refusal({ ...local, [name]: value })).toBeUndefined();
  });

  test('names weak, wrong and missing settings together, once each, without their values', () => {
    const message = refusal({
      ...production,
      PORT: 'eighty',
      AUTH_SECRET: 'hunter2',
      ID_HASH_KEY: undefined,
      SF_WEBHOOK_SECRET: 'hunter2',
    });
    expect(
      message
        .match(/^ {2}\w+/gm)
        .map((name) => name.trim())
        .sort(),
    ).toEqual(['AUTH_SECRET', 'ID_HASH_KEY', 'PORT', 'SF_WEBHOOK_SECRET']);
    expect(message).not.toContain('hunter2');
  });

  test('lets a weak payload key be retired', () => {
    const PAYLOAD_KEYS = `2:${random(32, 'base64')},1:${Buffer.alloc(32).toString('base64')}`;
    expect(refusal({ ...production, PAYLOAD_KEYS })).toBeUndefined();
  });

  test('asks the codec server only for its own secrets', () => {
    const env = { NODE_ENV: 'production', PAYLOAD_KEYS: local.PAYLOAD_KEYS };
    expect(refusal({ ...env, CODEC_TOKEN: random() }, codecServer)).toBeUndefined();
    expect(refusal({ ...env, CODEC_TOKEN: 'x'.repeat(32) }, codecServer)).toContain('CODEC_TOKEN');
  });
});

describe('NODE_ENV', () => {
  const weak = { ...local, AUTH_SECRET: 'a'.repeat(64) };

  test.each([
    'production',
    'Production',
    'PRODUCTION',
    'prod',
    'staging',
    'Development',
    '"production"',
    '本番',
  ])("%s gets production's guards", (NODE_ENV) => {
    expect(refusal({ ...weak, NODE_ENV })).toContain('AUTH_SECRET');
    expect(refusal({ NODE_ENV }, dev)).toContain('NODE_ENV: must be development, test or not set');
    expect(() => startCodecServer(readSettings(codecServer, { ...local, NODE_ENV }))).toThrow('CODEC_TOKEN');
  });

  test.each(['development', 'test', undefined])('%s relaxes them', (NODE_ENV) =>
    expect(refusal({ ...weak, NODE_ENV })).toBeUndefined(),
  );
});

describe('values', () => {
  const TWO_ORIGINS = ['https://a.example.jp', 'https://b.example.jp'];

  test.each([
    ['SIM_TOP_UP_PRICE_PER_GB', '1,100', 1100],
    ['SIM_TOP_UP_PRICE_PER_GB', '１，１００', 1100],
    ['SIM_TOP_UP_PRICE_PER_GB', '500.00', 500],
    ['SIM_CHANGE_GAP_MS', '1_800_000', 1_800_000],
    ['SIM_CHANGE_GAP_MS', '1.8e+06', 1_800_000],
    ['SIM_CANCEL_CUTOFF_DAY', '08', 8],
    ['SF_RATE_LIMIT', '0.5', 0.5],
    ['SF_EVENTS_ENABLED', 'Ｎｏ', false],
    ['LOG_LEVEL', 'DEBUG', 'debug'],
    ['TRUST_PROXY', 'True', true],
    ['TRUST_PROXY', 'off', false],
    ['TRUST_PROXY', '1', 1],
    ['TRUST_PROXY', 'Loopback; 10.0.0.0/255.0.0.0', 'loopback,10.0.0.0/255.0.0.0'],
    ['PORTAL_ORIGINS', 'https://a.example.jp/;https://b.example.jp', TWO_ORIGINS],
    ['PORTAL_ORIGINS', 'https://a.example.jp/ https://B.example.jp:443/login', TWO_ORIGINS],
    ['PORTAL_ORIGINS', 'https://a.example.jp、https://b.example.jp', TWO_ORIGINS],
    ['SF_WEBHOOK_SECRET', 'a;b, c', ['a;b', 'c']],
    ['MAIL_FROM', '開通 ＜portal＠kaitsu.example＞', '開通 <portal@kaitsu.example>'],
    ['MAIL_FROM', '"Kaitsu, Inc." <portal@localhost>', '"Kaitsu, Inc." <portal@localhost>'],
    ['TEMPORAL_ADDRESS', 'temporal', 'temporal'],
    ['TEMPORAL_ADDRESS', '[::1]:7233', '[::1]:7233'],
    ['DATABASE_URL', 'postgres:///kaitsu?host=/run/postgresql', 'postgres:///kaitsu?host=/run/postgresql'],
  ])('reads %s=%s as meant', (name, written, meant) =>
    expect(readSettings(service, { ...local, [name]: written })[name]).toEqual(meant),
  );

  test('reads every range of an allowlist, however they are separated', () => {
    const SF_WEBHOOK_IP_ALLOWLIST = '10.0.0.0/8 192.0.2.0/24;198.51.100.7';
    const allowed = readSettings(service, { ...local, SF_WEBHOOK_IP_ALLOWLIST }).SF_WEBHOOK_IP_ALLOWLIST;
    const addresses = ['10.1.1.1', '192.0.2.9', '198.51.100.7', '198.51.100.8'];
    expect(addresses.map((address) => allowed.check(address))).toEqual([true, true, true, false]);
  });

  test.each([
    ['SIM_TOP_UP_PRICE_PER_GB', '1,10', 'must be a whole number of 1 or more'],
    ['SIM_TOP_UP_PRICE_PER_GB', '1.000', 'must be a whole number'],
    ['SIM_TOP_UP_PRICE_PER_GB', '500円', 'with no unit'],
    ['SIM_CANCEL_CUTOFF_DAY', '32', 'from 1 to 31'],
    ['PROVIDER_TIMEOUT_MS', '30s', 'with no unit'],
    ['SF_RATE_LIMIT', '0,5', 'must be a number above 0'],
    ['SF_EVENTS_ENABLED', 'ture', 'must be true or false'],
    ['LOG_LEVEL', 'verbose', 'must be one of trace'],
    ['TRUST_PROXY', 'nginx', 'must be the number of proxies'],
    ['TRUST_PROXY', '1,2', 'must be the number of proxies'],
    ['TRUST_PROXY', '10.0.0.0/33', 'must be the number of proxies'],
    ['HOST', '0.0.0.0:4000', 'with no port'],
    ['TEMPORAL_API_KEY', 'ｋｅｙ', 'in half-width characters'],
    ['TEMPORAL_ADDRESS', 'http://127.0.0.1:7233', 'must be host:port'],
    ['TEMPORAL_ADDRESS', '127.0.0.1:72333', 'must be host:port'],
    ['PORTAL_ORIGINS', 'portal.example.jp', 'must be origins'],
    ['PORTAL_ORIGINS', 'https://*.example.jp', 'with no *'],
    ['PORTAL_ORIGINS', 'https://a.example.jp/|https://b.example.jp', 'must be origins'],
    ['WHMCS_API_URL', 'https://https://whmcs.example/includes/api.php', 'must be one URL'],
    ['DATABASE_URL', 'postgresql://kaitsu:123#abc@127.0.0.1/kaitsu', '# as %23'],
    ['REDIS_URL', 'redis://:100%@127.0.0.1', '% as %25'],
    ['REDIS_URL', 'redis://127.0.0.1/kaitsu', 'must be a URL'],
    ['SMTP_URL', '127.0.0.1:25', 'must be a URL such as smtps://'],
    ['SF_WEBHOOK_IP_ALLOWLIST', '10.0.0.0/8x', 'CIDR'],
    ['SF_WEBHOOK_IP_ALLOWLIST', ',', 'CIDR'],
    ['WHMCS_PAYMENT_METHOD', 'ｓｔｒｉｐｅ', 'in half-width letters'],
    ['MAIL_FROM', 'Kaitsu', 'must be one address'],
    ['MAIL_FROM', 'a@kaitsu.example, b@kaitsu.example', 'must be one address'],
    ['MAIL_SUPPORT_CC', 'a@kaitsu.example, Support', 'must be email addresses'],
    ['PAYLOAD_KEYS', `1:${'A'.repeat(43)}=,1:${'B'.repeat(43)}=`, 'has two keys with one id'],
    ['TEMPORAL_TLS_CA_PATH', 'package.json', 'holds no PEM certificate'],
    ['SF_PRIVATE_KEY_PATH', 'nowhere.pem', 'names no file'],
  ])('refuses %s=%s in plain words', (name, written, words) => {
    const [, problem, ...others] = refusal({ ...local, [name]: written }).split('\n');
    expect([problem.split(':')[0].trim(), problem, others]).toEqual([
      name,
      expect.stringContaining(words),
      [],
    ]);
  });

  test("no setting is refused in Zod's words, or with its value", () => {
    const schema = service.extend({ ...dev.shape, ...codecServer.shape });
    for (const written of ['hush hush', '-1', ',']) {
      const message = refusal(
        Object.fromEntries(Object.keys(schema.shape).map((name) => [name, written])),
        schema,
      );
      expect(message).not.toMatch(/Invalid|expected|received|NaN|Too (small|big)|hush/);
    }
  });
});

describe('TLS for Temporal', () => {
  const settings = (more) => readSettings(service, { ...local, ...more });
  const connection = (more) => temporalSettings(settings(more)).connection;
  const certificate = () => saved('crt', rootCertificates[0]);

  test('an API key or a CA turns it on, as Temporal Cloud needs', () => {
    expect(connection().tls).toBe(false);
    expect(connection({ TEMPORAL_API_KEY: 'key' })).toMatchObject({ apiKey: 'key', tls: {} });
    const { tls } = connection({ TEMPORAL_TLS_CA_PATH: certificate() });
    expect(String(tls.serverRootCACertificate)).toBe(rootCertificates[0]);
  });

  test('so does a client certificate, with its own key and no other', () => {
    const [crt, key] = ['client.crt', 'client.key'].map((name) => join(DATA_DIR, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=kaitsu'.split(
      ' ',
    );
    execFileSync('openssl', [...request, '-out', crt, '-keyout', key], { stdio: 'ignore' });
    const pair = { TEMPORAL_TLS_CERT_PATH: crt, TEMPORAL_TLS_KEY_PATH: key };
    expect(connection(pair).tls.clientCertPair).toEqual({ crt: readFileSync(crt), key: readFileSync(key) });
    expect(() => connection({ ...pair, TEMPORAL_TLS_CERT_PATH: certificate() })).toThrow('is not the key of');
  });
});

test("points to the local stack's settings, which ENV_FILE reads with no warning", () => {
  const lines = Object.entries(local).map((entry) => `${entry.join('=')}\n`);
  const ENV_FILE = saved('env', lines.join(''));
  expect(refusal({ DATA_DIR })).toContain(`ENV_FILE=${ENV_FILE}`);
  expect(gather({ ENV_FILE })).toEqual({ values: { ...local, ENV_FILE }, warnings: [] });
});

describe('docs/configuration.md', () => {
  const schemas = { ...dev.shape, ...codecServer.shape, ...service.shape };
  const rows = [...readFileSync('docs/configuration.md', 'utf8').matchAll(/^\| `(\w+)` +\| (.+?) +\| \S/gm)];

  function shownDefault(schema) {
    const { success, data } = schema.safeParse(undefined);
    if (!success) return 'required';
    return data === undefined || typeof data === 'object' ? 'none' : `\`${data}\``;
  }

  test('lists every setting once, with its default', () => {
    const expected = Object.entries(schemas).map(([name, schema]) => `${name} ${shownDefault(schema)}`);
    expect(rows.map(([, name, shown]) => `${name} ${shown}`).sort()).toEqual(expected.sort());
  });

  test('.env.example names only real settings, and those of Compose', () => {
    const names = Object.keys(parseEnv(readFileSync('.env.example', 'utf8')));
    expect(names.filter((name) => !(name in schemas)).sort()).toEqual([
      'POSTGRES_PASSWORD',
      'REDIS_PASSWORD',
    ]);
  });
});
