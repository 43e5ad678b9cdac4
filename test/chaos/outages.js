// What can happen to Kaitsu's own services. Each outage names the `part` of /health that it takes down,
// and `begin` resolves with the function that ends it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { SERVICES } from '../../dist/cli/stack/services.js';
import { connectDatabase } from '../../dist/store/connections.js';
import { freePort } from '../support/ports.js';
import { startProxy } from '../support/tcp-proxy.js';
import { until } from '../support/until.js';

/** Long enough for every client to give up its connection, and to lose the next one too. */
const LONG_SILENCE_MS = 20_000;

const restart = (part, halt, start) => ({
  name: `restart of ${part}`,
  part,
  begin: () => halt().then(() => start),
});

/** The connections that were made before the end never carry anything again. */
const silence = (part, proxy, moreMs = 0) => ({
  name: `${moreMs ? 'long ' : ''}silent loss of ${part}`,
  part,
  begin() {
    proxy.loseNewConnections(true);
    proxy.loseOpenConnections();
    return () => sleep(moreMs).then(() => proxy.loseNewConnections(false));
  },
});

async function tellRedis({ port }, send) {
  const redis = new Redis(port, '127.0.0.1');
  return send(redis).finally(() => redis.disconnect());
}

/** A primary and a standby, behind one address. */
async function redisPair(services, proxy) {
  const { settings } = services.shared;
  const own = { ...settings, DATA_DIR: join(settings.DATA_DIR, 'standby'), REDIS_PORT: await freePort() };
  let child = await SERVICES.redis(own);
  let [primary, standby] = [
    {
      port: settings.REDIS_PORT,
      halt: () => services.halt('redis', 'SIGKILL'),
      start: () => services.start('redis'),
    },
    {
      port: own.REDIS_PORT,
      halt: () => child.stop('SIGKILL'),
      start: async () => (child = await SERVICES.redis(own)),
    },
  ];
  const follow = (node, leader) => tellRedis(node, (redis) => redis.replicaof('127.0.0.1', leader.port));

  const failover = {
    name: 'failover of redis',
    part: 'redis',
    async begin() {
      await follow(standby, primary);
      await tellRedis(standby, (redis) =>
        until(async () => (await redis.info('replication')).includes('master_link_status:up')),
      );
      [primary, standby] = [standby, primary];
      await tellRedis(primary, (redis) => redis.replicaof('NO', 'ONE'));
      await follow(standby, primary);
      return () => proxy.sendNewConnectionsTo(primary.port);
    },
  };
  return {
    outages: [
      failover,
      restart(
        'redis',
        () => primary.halt(),
        () => primary.start(),
      ),
    ],
    stop: () => child.stop(),
  };
}

/** As Kaitsu sees one: the address leads to a read-only server, and its connections to that one stay open. */
const postgresFailover = (adminUrl) => ({
  name: 'failover of postgres',
  part: 'postgres',
  async begin({ env }) {
    const database = new URL(env.DATABASE_URL).pathname.slice(1);
    const admin = connectDatabase(adminUrl, console);
    await admin.$executeRawUnsafe(`ALTER DATABASE ${database} SET default_transaction_read_only = on`);
    await admin.$executeRaw`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = ${database}`;
    return () =>
      admin
        .$executeRawUnsafe(`ALTER DATABASE ${database} RESET default_transaction_read_only`)
        .finally(() => admin.$disconnect());
  },
});

/** The outages, with the `shared` services and the `settings` that a stack must start with in order to meet them. */
export async function prepareOutages(services) {
  const { env } = services.shared;
  const [postgres, redis, temporal] = await Promise.all(
    [env.DATABASE_URL, env.REDIS_URL, `grpc://${env.TEMPORAL_ADDRESS}`].map(startProxy),
  );
  const pair = await redisPair(services, redis);
  const restartOf = (part, signal) =>
    restart(
      part,
      () => services.halt(part, signal),
      () => services.start(part),
    );

  return {
    shared: { ...services.shared, env: { ...env, DATABASE_URL: postgres.url, REDIS_URL: redis.url } },
    settings: { TEMPORAL_ADDRESS: new URL(temporal.url).host },
    outages: [
      restartOf('temporal', 'SIGKILL'),
      // A fast shutdown, since SIGKILL of the postmaster would leave its backends running.
      restartOf('postgres', 'SIGINT'),
      postgresFailover(env.DATABASE_URL),
      ...pair.outages,
      ...Object.entries({ postgres, redis, temporal }).flatMap(([part, proxy]) => [
        silence(part, proxy),
        silence(part, proxy, LONG_SILENCE_MS),
      ]),
    ],
    async stop() {
      for (const proxy of [postgres, redis, temporal]) proxy.close();
      await pair.stop();
    },
  };
}
