import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { SERVICES } from '../dist/cli/stack/services.js';
import { temporal } from '../dist/cli/settings/schema.js';
import { temporalSettings } from '../dist/cli/temporal-settings.js';
import { dropNotices, dropTags } from '../dist/store/cache/drops.js';
import { connectDatabase, connectRedis, probeDatabase, probeRedis } from '../dist/store/connections.js';
import { createWatchedClient } from '../dist/temporal/client.js';
import { freePort } from './support/ports.js';
import { createDatabase } from './support/services.js';
import { sharedServices } from './support/stack.js';
import { startProxy } from './support/tcp-proxy.js';
import { until } from './support/until.js';

const quiet = { warn() {} };
const RECOVERY = 15_000;
const toClose = [];

afterAll(async () => {
  for (const close of toClose.reverse()) await close();
});

async function behindProxy(url) {
  const proxy = await startProxy(url);
  toClose.push(proxy.close);
  return proxy;
}

async function startRedis() {
  const { settings } = sharedServices();
  const port = await freePort();
  const DATA_DIR = join(settings.DATA_DIR, `redis-${port}`);
  const server = await SERVICES.redis({ ...settings, DATA_DIR, REDIS_PORT: port });
  const url = `redis://127.0.0.1:${port}`;
  const admin = new Redis(url);
  toClose.push(server.stop, () => admin.disconnect());
  return { port, url, admin };
}

/** A client that listens for drops, as the API does. `hearsDrop` resolves once one has gone all the way round. */
async function redisClient(url) {
  const redis = await connectRedis(url, quiet);
  toClose.push(() => redis.disconnect());
  const { watch } = dropNotices(redis);
  let notices = 0;
  watch(['tag'], () => notices++);
  // The first comes of subscribing.
  await until(() => notices > 0);
  const hearsDrop = () =>
    until(async () => {
      const before = notices;
      await dropTags(redis, 'tag');
      return until(() => notices > before, 500);
    }, RECOVERY);
  return { redis, hearsDrop };
}

describe('Redis', () => {
  test.concurrent('a replica is not well, and is left for the new primary unasked', async () => {
    const [old, promoted] = await Promise.all([startRedis(), startRedis()]);
    const proxy = await behindProxy(old.url);
    const { redis, hearsDrop } = await redisClient(proxy.url);
    await probeRedis(redis);
    expect(await old.admin.dbsize()).toBe(0);

    // Its primary is a port with no server, so that no notice reaches it by replication.
    await old.admin.replicaof('127.0.0.1', await freePort());
    await until(() => probeRedis(redis).catch(({ message }) => message.includes('READONLY')));
    await until(() => redis.ping());
    proxy.sendNewConnectionsTo(promoted.port);

    await until(async () => (await promoted.admin.info('commandstats')).includes('cmdstat_set:'), RECOVERY);
    await redis.set('code', '1');
    expect(await promoted.admin.get('code')).toBe('1');
    await hearsDrop();
  });

  test.concurrent('silent connections are replaced', async () => {
    const proxy = await behindProxy((await startRedis()).url);
    const { redis, hearsDrop } = await redisClient(proxy.url);

    proxy.loseOpenConnections();

    await expect(probeRedis(redis)).rejects.toThrow();
    await hearsDrop();
  });
});

function open(url) {
  const db = connectDatabase(url, quiet);
  toClose.push(() => db.$disconnect());
  return db;
}

/** `alter` changes what new sessions start with. */
async function ownDatabase() {
  const { DATABASE_URL } = sharedServices().env;
  const name = `t${randomBytes(5).toString('hex')}`;
  const url = await createDatabase(DATABASE_URL, name, 'migrated');
  const admin = open(DATABASE_URL);
  const sessions = () => admin.$queryRaw`SELECT pid FROM pg_stat_activity WHERE datname = ${name}`;
  return { url, sessions, alter: (change) => admin.$executeRawUnsafe(`ALTER DATABASE ${name} ${change}`) };
}

const several = (work) => Promise.all(Array.from({ length: 4 }, work));
const fillPool = (db) => several(() => db.$executeRaw`SELECT pg_sleep(0.2)`);
const write = (db) => db.$transaction((tx) => tx.auditEvent.create({ data: { action: 'test' } }));

describe('Postgres', () => {
  test.concurrent('a read-only server is not well, and all connections to it are replaced', async () => {
    const { url, alter, sessions } = await ownDatabase();
    await alter('SET default_transaction_read_only = on');
    const db = open(url);
    await expect(probeDatabase(db)).rejects.toThrow('read-only');
    expect(await db.auditEvent.count()).toBe(0);
    await fillPool(db);

    await alter('RESET default_transaction_read_only');
    const stale = new Set((await sessions()).map(({ pid }) => pid));

    await until(async () => !(await sessions()).some(({ pid }) => stale.has(pid)), RECOVERY);
    await several(() => write(db));
    await probeDatabase(db);
    expect(await db.auditEvent.count()).toBe(4);
  });

  test.concurrent('silent connections are replaced together', async () => {
    const proxy = await behindProxy((await ownDatabase()).url);
    const lost = [];
    const db = connectDatabase(proxy.url, { warn: (entry) => lost.push(entry) });
    toClose.push(() => db.$disconnect());
    await fillPool(db);

    proxy.loseOpenConnections();

    await until(() => lost.length > 0, RECOVERY);
    await several(() => write(db));
    expect(await db.auditEvent.count()).toBe(4);
  });

  test.concurrent('a transaction that is cut off gives up its locks and its connection', async () => {
    const { url } = await ownDatabase();
    const proxy = await behindProxy(url);
    const db = open(proxy.url);
    const lock = async (tx) => (await tx.$queryRaw`SELECT pg_try_advisory_xact_lock(1) AS got`)[0].got;

    const cutOff = db.$transaction(async (tx) => {
      await lock(tx);
      proxy.loseOpenConnections();
    });

    await expect(cutOff).rejects.toThrow();
    await until(() => lock(db), 5000);
  });

  test.concurrent.each([
    ["SET timezone = 'Asia/Tokyo'", ''],
    ["SET datestyle = 'SQL, DMY'", ''],
    ['RESET ALL', '?options=-c%20timezone%3DAmerica/St_Johns'],
  ])('times are true instants after %s %s', async (change, query) => {
    const { url, alter } = await ownDatabase();
    await alter(change);
    const db = open(url + query);
    const at = new Date('2026-03-04T05:06:07Z');

    await db.auditEvent.create({ data: { action: 'test', at } });

    const [row] = await db.$queryRaw`
      SELECT extract(epoch FROM at)::float8 AS stored, to_timestamp(${at.getTime() / 1000}) AS read
      FROM audit_events`;
    expect([row.stored * 1000, row.read.getTime()]).toEqual([at.getTime(), at.getTime()]);
  });
});

describe('Temporal', () => {
  test.concurrent('a connection that is silent from its start is replaced too', async () => {
    const { env } = sharedServices();
    const proxy = await behindProxy(`grpc://${env.TEMPORAL_ADDRESS}`);
    const TEMPORAL_ADDRESS = new URL(proxy.url).host;
    const client = createWatchedClient(temporalSettings(temporal.parse({ ...env, TEMPORAL_ADDRESS })));
    toClose.push(() => client.connection.close());
    const ask = () => client.withDeadline(Date.now() + 1000, () => client.workflowService.getSystemInfo({}));
    await until(ask);

    proxy.loseNewConnections(true);
    proxy.loseOpenConnections();
    const lost = proxy.lostSockets();
    await expect(ask()).rejects.toThrow('DEADLINE_EXCEEDED');
    await until(() => (ask().catch(() => undefined), proxy.lostSockets() > lost), 2 * RECOVERY);
    proxy.loseNewConnections(false);

    expect(await until(ask, RECOVERY)).toMatchObject({ serverVersion: expect.any(String) });
  });
});
