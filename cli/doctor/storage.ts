import { probeDatabase, probeRedis, type Database } from '../../store/connections.ts';
import { APPLIED_MIGRATIONS, migrationsBeyond } from '../../store/migrations.ts';
import { ID_HASH_KEY_CHANGED } from '../id-hash-key.ts';
import { answers, unless, type Check, type Installation } from './check.ts';

export const MIGRATIONS = 'Postgres migrations';
export const RUN_MIGRATE = 'Run kaitsu migrate.';

async function pendingMigrations(db: Database): Promise<string[]> {
  const applied = await db.$queryRawUnsafe<{ name: string }[]>(APPLIED_MIGRATIONS);
  return migrationsBeyond(applied).map((name) => `${name} is not applied. ${RUN_MIGRATE}`);
}

export const storageChecks = ({ db, redis, store }: Installation): Check[] => [
  {
    name: 'Postgres',
    run: answers(() => probeDatabase(db)),
    advice: 'Check that DATABASE_URL names the primary, and that Postgres accepts connections from here.',
  },
  { name: MIGRATIONS, needs: ['Postgres'], run: () => pendingMigrations(db), advice: RUN_MIGRATE },
  {
    name: 'Postgres hash key',
    needs: [MIGRATIONS],
    run: async () => unless(await store.idHashKey.fits(), ID_HASH_KEY_CHANGED),
    advice: "Let DATABASE_URL's role read and write every table.",
  },
  {
    name: 'Redis',
    run: answers(async () => {
      if (redis.status !== 'ready') throw new Error('Redis did not accept the connection');
      await probeRedis(redis);
    }),
    advice: 'Check the address and the password in REDIS_URL, which must name the primary.',
  },
];
