import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { environment, readSettings } from '../dist/cli/settings/read.js';
import { codecServer, dev, service } from '../dist/cli/settings/schema.js';
import { weakSecrets } from '../dist/cli/settings/secrets.js';
import { localEnvironment } from '../dist/cli/stack/environment.js';
import { temporalSettings } from '../dist/cli/temporal-settings.js';

const DATA_DIR = mkdtempSync(join(tmpdir(), 'kaitsu-settings-'));
const local = localEnvironment(dev.parse({ DATA_DIR }));
const production = { ...local, NODE_ENV: 'production' };
const random = (bytes = 32, encoding = 'hex') => randomBytes(bytes).toString(encoding);

afterEach(() => delete process.env.ENV_FILE);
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
    expect(secrets.flatMap((AUTH_SECRET) => weakSecrets(['AUTH_SECRET'], { AUTH_SECRET }))).toEqual([]);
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

test('an API key or a client certificate turns TLS on, as Temporal Cloud needs', () => {
  const connection = (more) => temporalSettings(readSettings(service, { ...local, ...more })).connection;
  expect(connection().tls).toBe(false);
  expect(connection({ TEMPORAL_API_KEY: 'key' })).toMatchObject({ apiKey: 'key', tls: {} });
  const pair = { TEMPORAL_TLS_CERT_PATH: saved('crt', 'C'), TEMPORAL_TLS_KEY_PATH: saved('key', 'K') };
  expect(Object.values(connection(pair).tls.clientCertPair).join()).toBe('C,K');
});

describe('files', () => {
  const asPowerShellSaves = (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le');

  test("points to the local stack's settings, and reads them through ENV_FILE", () => {
    const path = saved(
      'env',
      Object.entries(local)
        .map((entry) => `${entry.join('=')}\n`)
        .join(''),
    );
    expect(refusal({ DATA_DIR })).toContain(`ENV_FILE=${path}`);
    process.env.ENV_FILE = path;
    expect(environment()).toMatchObject(local);
  });

  test('a line of spaces, an indented comment or an empty value does not swallow the next setting', () => {
    process.env.ENV_FILE = saved(
      'spaces.env',
      'ONE=1\n   \nTWO=2\n  # OFF=1\nEMPTY=\n  THREE = "3#" # why\n# OFF=2',
    );
    expect(environment()).toMatchObject({ ONE: '1', TWO: '2', THREE: '3#' });
    expect(Object.keys(environment()).filter((name) => /^(EMPTY|(# )?OFF)$/.test(name))).toEqual([]);
  });

  test('reads UTF-16, and refuses Shift JIS instead of misreading it', () => {
    process.env.ENV_FILE = saved('utf16.env', asPowerShellSaves('MAIL_FROM=開通 <portal@kaitsu.example>'));
    expect(environment().MAIL_FROM).toBe('開通 <portal@kaitsu.example>');
    const SF_FIELD_MAP_PATH = saved('map.json', asPowerShellSaves('{ "Order": { "EID__c": "Own__c" } }'));
    expect(readSettings(service, { ...local, SF_FIELD_MAP_PATH }).SF_FIELD_MAP_PATH.Order.eid).toBe('Own__c');

    process.env.ENV_FILE = saved('sjis.env', Buffer.from('MAIL_FROM=\x8a\x4a\x92\xca', 'latin1'));
    expect(environment).toThrow('UTF-8');
  });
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
