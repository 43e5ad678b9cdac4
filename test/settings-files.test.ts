import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings } from '../dist/cli/settings/read.js';
import { SETTINGS } from '../dist/cli/settings/reading/names.js';
import { gather } from '../dist/cli/settings/reading/sources.js';
import { salesforce, salesforceSettings } from '../dist/cli/settings/salesforce.js';

const folder = mkdtempSync(join(tmpdir(), 'kaitsu-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content) {
  const path = join(folder, randomUUID());
  writeFileSync(path, content);
  return path;
}

const asPowerShellSaves = (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le');

function read(content, real = {}) {
  const ENV_FILE = saved(content);
  const { values, warnings } = gather({ ENV_FILE, ...real });
  delete values.ENV_FILE;
  return { values, warnings: warnings.map((warning) => warning.replaceAll(`${ENV_FILE}, `, '')) };
}

describe('a .env file', () => {
  test.each([
    'SIM_CANCEL_CUTOFF_DAY: 20',
    'SIM_CANCEL_CUTOFF_DAY＝20',
    'ＳＩＭ＿ＣＡＮＣＥＬ＿ＣＵＴＯＦＦ＿ＤＡＹ：20',
    'sim_cancel_cutoff_day=20',
    'export SIM_CANCEL_CUTOFF_DAY=20',
    '$env:SIM_CANCEL_CUTOFF_DAY = "20"',
    "\u3000SIM_CANCEL_CUTOFF_DAY\u3000=\t'20' # why",
    'SIM_CANCEL_CUTOFF_DAY=“20”',
    'SIM_CANCEL_CUTOFF_DAY=20\u3000＃締め日',
    '\ufeffSIM_CANCEL_CUTOFF_DAY=20\r\n',
    '   \r  # PORT=1\rPORT=\r＃ 締め日\rSIM_CANCEL_CUTOFF_DAY=\rSIM_CANCEL_CUTOFF_DAY=20',
    asPowerShellSaves('SIM_CANCEL_CUTOFF_DAY=20'),
  ])('is read as meant (%#)', (content) =>
    expect(read(content)).toEqual({ values: { SIM_CANCEL_CUTOFF_DAY: '20' }, warnings: [] }),
  );

  test.each([
    ['MAIL_FROM="Kaitsu" <portal@kaitsu.example>', '"Kaitsu" <portal@kaitsu.example>'],
    ['MAIL_FROM="\\"Kaitsu\\" <portal@kaitsu.example>"', '"Kaitsu" <portal@kaitsu.example>'],
    ['MAIL_FROM=\'"開通" <portal@kaitsu.example>\' # why', '"開通" <portal@kaitsu.example>'],
    ['SF_PRIVATE_KEY_PATH="C:\\new\\key.pem"', 'C:\\new\\key.pem'],
    ["WHMCS_API_SECRET='a#b=${c}'", 'a#b=${c}'],
    ['SMTP_URL: smtp://a:b=c@127.0.0.1:25', 'smtp://a:b=c@127.0.0.1:25'],
  ])('keeps the whole value of %s', (line, value) => {
    const { values, warnings } = read(line);
    expect([Object.values(values), warnings]).toEqual([[value], []]);
  });

  test.each([
    [
      '\nSIM_TOPUP_PRICE_PER_GB=1100',
      /^line 2: SIM_TOPUP_PRICE_PER_GB .+ Did you mean SIM_TOP_UP_PRICE_PER_GB\?$/,
    ],
    ['COLOUR=hush', /^line 1: COLOUR is not a setting, and is ignored\.$/],
    ['SIM_CANCEL_CUTOFF_DAY hush', /^line 1: this is not NAME=value/],
    ['hushhushhushhushhushhushhush==', /^line 1: this is not a setting/],
    ['PORT=1\nPORT=2', /^line 2: PORT is set again, so line 1 is ignored/],
    ['PORT=1\nPORT=', /^line 2: PORT is set again/],
    ['WHMCS_API_SECRET=hush#hush', /^line 1: WHMCS_API_SECRET ends at its #/],
    ['WHMCS_API_SECRET="hush', /^line 1: WHMCS_API_SECRET opens a quote/],
    ['WHMCS_API_SECRET="hush";', /^line 1: WHMCS_API_SECRET has a ;/],
    ['REDIS_URL=redis://:${hush}@127.0.0.1', /^line 1: REDIS_URL is taken as written/],
    ['WHMCS_API_KEY=hushWHMCS_API_SECRET=hush', /^WHMCS_API_KEY has another setting in its value/],
  ])('warns of %j, and shows no value', (content, warning) => {
    const { warnings } = read(content);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect(warnings[0]).not.toMatch(/hush/i);
  });

  test.each([
    ['Shift JIS', Buffer.from('PORT=1\nMAIL_FROM=\x8a\x4a\x92\xca', 'latin1')],
    ['UTF-16 added to UTF-8', Buffer.concat([Buffer.from('PORT=1\n'), Buffer.from('HOST=::', 'utf16le')])],
  ])('in %s is refused, by its line', (_name, bytes) =>
    expect(() => read(bytes)).toThrow('line 2 is not in UTF-8'),
  );

  test('yields to the real environment, unless that is empty', () =>
    expect(read('PORT=1\nNODE_ENV=production', { PORT: '2', NODE_ENV: '' }).values).toEqual({
      PORT: '2',
      NODE_ENV: 'production',
    }));

  test('made from .env.example gives no warning', () =>
    expect(gather({ ENV_FILE: '.env.example' }).warnings).toEqual([]));
});

describe('the real environment', () => {
  test.each([
    ['sim_cancel_cutoff_day', 'SIM_CANCEL_CUTOFF_DAY'],
    ['SIM_CANCEL_DAY', 'SIM_CANCEL_CUTOFF_DAY'],
    ['PROVIDER_TIMEOUT', 'PROVIDER_TIMEOUT_MS'],
    ['PORTAL_ORIGIN', 'PORTAL_ORIGINS'],
    ['SALESFORCE_LOGIN_URL', 'SF_LOGIN_URL'],
    ['SF_PRIVATE_KEY', 'SF_PRIVATE_KEY_PATH'],
    ['SF_WEBHOOK_IP_WHITELIST', 'SF_WEBHOOK_IP_ALLOWLIST'],
    ['WHCMS_RATE_LIMIT', 'WHMCS_RATE_LIMIT'],
    ['TRUSTED_PROXY', 'TRUST_PROXY'],
    ['METRIC_PORT', 'METRICS_PORT'],
    ['KAITSU_PORT', 'PORT'],
  ])('suggests for %s the name %s', (name, meant) =>
    expect(gather({ [name]: '1' }).warnings).toEqual([
      `${name} is not a setting, and is ignored. Did you mean ${meant}?`,
    ]),
  );

  test('suggests every setting for its name with a letter lost', () => {
    for (const name of Object.keys(SETTINGS).filter((each) => each.length > 8))
      expect(gather({ [name.slice(0, 4) + name.slice(5)]: '1' }).warnings.join()).toContain(`mean ${name}?`);
  });

  test("says nothing of other programs' variables", () => {
    const names = `PATH HOME HOSTNAME PWD MAIL NODE_OPTIONS NODE_VERSION npm_config_loglevel POSTGRES_PASSWORD
      PORTAL_SERVICE_HOST PORTAL_PORT PORTAL_PORT_80_TCP TEMPORAL_SERVICE_PORT OTEL_SERVICE_NAME HTTPS_PROXY`;
    expect(gather(Object.fromEntries(names.split(/\s+/).map((name) => [name, '1']))).warnings).toEqual([]);
  });

  test.each(['node_env', 'NODEENV', 'NODE_EVN'])('refuses %s, which would leave the guards off', (name) =>
    expect(() => gather({ [name]: 'production' })).toThrow('Did you mean NODE_ENV?'),
  );

  test.each([
    ['NODE_ENV', 'Production', 'counts as production'],
    ['PROVIDER_SETTLE_MS', '20000', 'is below PROVIDER_TIMEOUT_MS'],
    ['PROVIDER_TIMEOUT_MS', '30', 'is in milliseconds'],
    ['WEBHOOK_TIMESTAMP_TOLERANCE', '300', 'is in milliseconds'],
    ['LOCKOUT_MS', '900', 'is in milliseconds'],
    ['SIM_CHANGE_GAP_MS', '1,800', 'is in milliseconds'],
    ['WHMCS_API_SECRET', '"abc"', 'has quotes around it'],
    ['WHMCS_PAYMENT_METHOD', 'stripe # cards', 'seems to end in a comment'],
    ['FREEBIT_OEM_KEY', 'abc\u200b', 'cannot be seen'],
    ['SF_WEBHOOK_SECRET', 'new;old', 'is split at commas only'],
    ['SF_PUBSUB_URL', 'http://127.0.0.1:1', 'has no effect without SF_EVENTS_ENABLED'],
    ['TEMPORAL_TLS_SERVER_NAME', 'temporal', 'has no effect without TEMPORAL_TLS'],
    ['CODEC_ISSUER', 'us', 'has no effect without CODEC_JWKS_URL'],
  ])('doubts %s=%s', (name, value, doubt) =>
    expect(gather({ [name]: value }).warnings).toEqual([expect.stringMatching(`^${name} .*${doubt}`)]),
  );
});

describe('the maps', () => {
  const MAPS = salesforce.pick({ SF_FIELD_MAP_PATH: true, SF_VALUE_MAP_PATH: true });
  const load = (name, content) => salesforceSettings(readSettings(MAPS, { [name]: saved(content) }));

  test.each([
    asPowerShellSaves('{ "Order": { "EID__c": "Own__c" } }'),
    '{ "order": { "eid__c": " Own__c " } }',
    '{ "Order": { "EID__c": "Own__c", "Promo_Code__c": "EID__c", "BillingCountry": "BillingCountryCode" } }',
  ])('a field map is read as meant (%#)', (content) =>
    expect(load('SF_FIELD_MAP_PATH', content).fields.Order.eid).toBe('Own__c'),
  );

  test.each([
    ['{\n"Order": {},\n"Order": {}\n}', 'Order is given twice, on lines 2 and 3'],
    ['{"Order": {"EID__c": "A__c", "EID__c": "B__c"}}', 'Order.EID__c is given twice'],
    ['{"Order": {"EID__c": "A__c"}, "order": {"eid__c": "B__c"}}', 'Order.eid__c is given twice'],
    ['{"Order": {"EID__c": "promo_code__c"}}', 'Order.EID__c and Order.Promo_Code__c would both be'],
    ['{"Order": {\n  "EID__c": "A__c",\n}}', 'line 3, column 1 is not JSON: a name or a value is missing'],
    ['{“Order”: {}}', 'line 1, column 2 is not JSON: JSON needs straight double quotes'],
    ['// ours\n{}', 'line 1, column 1 is not JSON: JSON has no comments'],
    ['{"Order": {"EID__c": "eSIM EID"}}', "Order.EID__c must be given a field's API name"],
    ['{"Order": {"EID__c": null}}', 'Order.EID__c must be text'],
    ['{"Order.EID__c": "A__c"}', 'Order.EID__c must be an object'],
    ['{"Orders": {"EID_c": "A__c"}}', 'Did you mean Order.EID__c?'],
    ['{"Account": {"EID__c": "A__c"}}', 'Did you mean Order.EID__c?'],
    ['{"Order": {"Own__c": "EID__c"}}', "Kaitsu's name goes first"],
    ['', 'names an empty file'],
  ])('the field map %j is refused', (content, words) =>
    expect(() => load('SF_FIELD_MAP_PATH', content)).toThrow(words),
  );

  test.each([
    ['{"Order": {"Status": {"Approved": "A", "Approved": "B"}}}', 'Order.Status.Approved is given twice'],
    ['{"Order": {"Status": {"Approved": "A"}}, "order": {"status": {}}}', 'are one field'],
    ['{"Order": {"Stauts": {"Approved": "A"}}}', 'Did you mean Order.Status?'],
    ['{"Order": {"Status": {"Approved": 1}}}', 'Order.Status.Approved must be a value'],
    ['{"Order": {"Status": "A"}}', 'Order.Status must be an object'],
  ])('the value map %j is refused', (content, words) =>
    expect(() => load('SF_VALUE_MAP_PATH', content)).toThrow(words),
  );
});
