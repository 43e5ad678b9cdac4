import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Redis } from 'ioredis';
import { register } from 'prom-client';
import { cache } from '../dist/store/cache.js';
import { KeyRing } from '../dist/temporal/key-ring.js';
import { ok } from './support/http.js';
import { freePort } from './support/ports.js';
import { kenAll } from './support/postcodes.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

// Without the subscriber, only these tests drop and vouch.
const stack = useStack({ SF_EVENTS_ENABLED: 'false' });

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const skus = (items) => items.map(({ sku }) => sku);
const shelf = async (type, api = stack.api) => ok(await api.get(`/api/public/services/${type}`));
const clearCache = () =>
  promisify(execFile)(process.execPath, ['dist/cli/main.js', 'cache', 'clear'], {
    env: { REDIS_URL: stack.env.REDIS_URL },
  });

const connections = [];
afterAll(() => connections.forEach((connection) => connection.disconnect()));

/** The cache as another process has it. */
function connect() {
  // Otherwise a second `disconnect` leaves a timer behind, which holds up Jest's worker.
  const redis = new Redis(stack.env.REDIS_URL, { disconnectTimeout: 0 });
  connections.push(redis);
  return { redis, ...cache(redis, new KeyRing([{ id: '1', key: Buffer.alloc(32) }])) };
}

describe('the public catalog', () => {
  test('300 parallel cold requests over two processes cost at most two Salesforce calls, and warm ones none', async () => {
    const apis = await times(2, () => stack.startApi());
    await clearCache();
    const burst = (requestId) =>
      times(300, (index) =>
        shelf(['internet', 'sim', 'vpn'][index % 3], apis[index % 2].with({ 'x-request-id': requestId })),
      );
    await connect().vouchForEvents(600_000);
    // Slow, so that both processes miss while the fetch is under way.
    await stack.sandbox.fault({
      provider: 'salesforce',
      operation: 'query',
      fault: 'slow',
      delayMs: 700,
      requestId: 'cold',
    });

    expect((await burst('cold')).every(({ plans }) => plans.length > 0)).toBe(true);
    expect((await stack.sandbox.calls('cold')).map(({ operation }) => operation)).toEqual([
      'token',
      expect.stringMatching(/query/),
    ]);
    await burst('warm');
    expect(await stack.sandbox.calls('warm')).toEqual([]);
    await Promise.all(apis.map((api) => api.stop('SIGKILL')));
  });

  test('is the same for everyone, and shows only what anyone can order', async () => {
    const { headers, body } = await stack.api.get('/api/public/services/sim', {
      cookie: 'access_token=stale',
    });
    expect(headers.get('cache-control')).toMatch(/^public,.*s-maxage=\d+/);
    expect(headers.get('set-cookie')).toBeNull();
    expect(body.plans[0]).toMatchObject({
      sku: 'SIM-DATA-ONLY-5GB',
      price: 900,
      dataSize: '5GB',
      itemClass: 'Service',
    });
    expect(JSON.stringify(body)).not.toMatch(/FAMILY|whmcs|entryId|PASI/);
    expect(skus(body.activationFees)).toEqual(['SIM-ACTIVATION-FEE']);
  });

  test('hides an edit until `kaitsu cache clear`, and never keeps a fault', async () => {
    const { Product2, PricebookEntry } = (await stack.sandbox.state()).salesforce;
    const product = Product2.find(({ StockKeepingUnit }) => StockKeepingUnit === 'VPN-REMOTE-ACCESS-USA-SF');
    const entry = PricebookEntry.find(
      (row) => row.Product2Id === product.Id && row.Pricebook2Id === stack.env.SF_PRICEBOOK_ID,
    );
    await connect().vouchForEvents(600_000);
    await clearCache();
    await shelf('vpn');
    await stack.sandbox.edit('PricebookEntry', entry.Id, { UnitPrice: 2600 });
    const london = Product2.find(({ VPN_Region__c }) => VPN_Region__c === 'UK-London');
    await stack.sandbox.edit('Product2', london.Id, { Portal_Catalog__c: false });
    expect((await shelf('vpn')).plans).toMatchObject([{ price: 2500 }, { region: 'UK-London' }]);

    await stack.sandbox.fault({
      provider: 'salesforce',
      operation: 'query',
      fault: '5xx-page',
      requestId: 'outage',
    });
    await clearCache();
    const { status, headers, body } = await stack.api.get('/api/public/services/vpn', {
      'x-request-id': 'outage',
    });
    expect([status, body.errorCategory, headers.get('cache-control')]).toEqual([
      503,
      'TRANSIENT',
      'no-store',
    ]);
    expect((await shelf('vpn')).plans).toMatchObject([{ price: 2600 }]);
  });

  test('is limited by address, whatever its port', async () => {
    const api = await stack.startApi({ CATALOG_RATE_LIMIT: '120', TRUST_PROXY: 'loopback' });
    const from = async (address) =>
      (await api.get('/api/public/services/vpn', { 'x-forwarded-for': address })).status;
    const statuses = await times(121, (index) => from(`192.0.2.1:${50_000 + index}`));
    expect(statuses.sort()).toEqual([...Array(120).fill(200), 429]);
    expect(await from('192.0.2.2:50000')).toBe(200);
    await api.stop('SIGKILL');
  });

  test('is read live while Redis is away', async () => {
    const api = await stack.startApi({ REDIS_URL: `redis://127.0.0.1:${await freePort()}` });
    expect(skus((await shelf('vpn', api)).plans)).toContain('VPN-REMOTE-ACCESS-USA-SF');
    await api.stop('SIGKILL');
  });
});

describe('the cache', () => {
  /** A read that gives 1, 2, 3 and so on. */
  function counting(terms = {}) {
    const id = randomUUID();
    const read = { key: `test:${id}`, tags: [`test:${id}`], lifetime: 600_000, fetches: 0, ...terms };
    return Object.assign(read, { fetch: async () => ++read.fetches });
  }

  /** Starts a read whose fetch gives `old`, once `finish` is called. */
  async function startSlowly(from, read) {
    let finish;
    const result = from.read({
      ...read,
      fetch: () => new Promise((resolve) => (finish = () => resolve('old'))),
    });
    await until(() => finish);
    return { result, finish };
  }

  test('a fetch that began before a drop is neither joined nor stored', async () => {
    const [one, read] = [connect(), counting()];
    const slow = await startSlowly(one, read);
    await connect().drop(...read.tags);
    expect(await one.read(read)).toBe(1);
    slow.finish();
    expect([await slow.result, await one.read(read)]).toEqual(['old', 1]);
  });

  test('the same holds for a tag that only the result names', async () => {
    const tag = `test:${randomUUID()}`;
    const [one, read] = [connect(), counting({ tagsOf: () => [tag] })];
    const slow = await startSlowly(one, read);
    await one.drop(tag);
    const later = one.read(read);
    slow.finish();
    expect([await later, await one.read(read)]).toEqual([1, 1]);
    await one.drop(tag);
    expect(await one.read(read)).toBe(2);
  });

  test("another process takes over when a fetch's claim runs out", async () => {
    const [dying, other, read] = [connect(), connect(), counting()];
    const slow = await startSlowly(dying, read);
    dying.redis.disconnect();
    await other.redis.pexpire(`cache:claim:${read.key}`, 100);
    expect(await other.read(read)).toBe(1);
    slow.finish();
  });

  test("Salesforce's data outlives half a minute only if events have flowed since it was fetched", async () => {
    const [one, read] = [connect(), counting({ lifetime: 'until-dropped' })];
    async function aMinutePasses() {
      await one.redis.hincrby(`cache:sealed:${read.key}`, 'began', -60e6);
      for (const key of ['tag:everything', `tag:${read.key}`, 'events-flow']) {
        if (await one.redis.exists(`cache:${key}`)) await one.redis.decrby(`cache:${key}`, 60e6);
      }
    }
    await one.vouchForEvents(600_000);
    await one.read(read);
    await aMinutePasses();
    expect(await one.read(read)).toBe(1);

    await one.vouchForEvents(0);
    expect([await one.read(read), await one.read(read)]).toEqual([2, 2]);
    await aMinutePasses();
    await one.vouchForEvents(600_000);
    expect(await one.read(read)).toBe(3);
  });

  test('counts hits, misses and drops, by kind alone', async () => {
    register.resetMetrics();
    const [one, read] = [connect(), counting()];
    await times(3, () => one.read(read));
    await one.drop(...read.tags);
    expect((await register.metrics()).split('\n').filter((row) => row.startsWith('kaitsu_cache'))).toEqual([
      'kaitsu_cache_hits_total{kind="test"} 2',
      'kaitsu_cache_misses_total{kind="test"} 1',
      'kaitsu_cache_drops_total{kind="test"} 1',
    ]);
  });
});

test('the address look-up needs its file, takes a code as it is typed, and is limited', async () => {
  const POSTCODE_FILE = join(stack.settings.DATA_DIR, 'utf_ken_all.csv');
  writeFileSync(POSTCODE_FILE, kenAll([['1000001', '東京都', '千代田区', '千代田']]));
  const api = await stack.startApi({ POSTCODE_FILE, CATALOG_RATE_LIMIT: '4', TRUST_PROXY: 'loopback' });
  const lookUp = (code, on = api) =>
    on.get(`/api/address/lookup/zip/${encodeURIComponent(code)}`, { 'x-forwarded-for': '192.0.2.9' });
  const addresses = [{ postcode: '100-0001', state: '東京都', city: '千代田区', town: '千代田' }];

  expect((await lookUp('1000001', stack.api)).status).toBe(404);
  expect((await lookUp('100-001')).status).toBe(404);
  for (const code of ['1000001', '100-0001', '〒１００ー０００１ '])
    expect(ok(await lookUp(code))).toEqual({ addresses });
  expect(ok(await lookUp('100-0002'))).toEqual({ addresses: [] });
  expect((await lookUp('1000001')).status).toBe(429);
  expect((await api.get('/health')).body.checks).toMatchObject({ postgres: 'ok', redis: 'ok' });
  await api.stop('SIGKILL');
});
