import { createDatabase } from '../../support/services.js';
import { sharedServices } from '../../support/stack.js';

export const services = [
  {
    name: 'nothing in reach',
    settings: ({ closed }) => ({
      DATABASE_URL: `postgresql://kaitsu:hush-hush@${closed}/kaitsu`,
      REDIS_URL: `redis://:hush-hush@${closed}`,
      SMTP_URL: `smtp://kaitsu:hush-hush@${closed}`,
      TEMPORAL_NAMESPACE: 'nowhere',
    }),
    FAIL: {
      Postgres: ['DATABASE_URL'],
      Redis: ['REDIS_URL'],
      'Temporal namespace': ['TEMPORAL_NAMESPACE'],
      SMTP: ['SMTP_URL'],
    },
  },
  {
    name: 'a database that was never migrated',
    settings: async ({ env }) => ({
      DATABASE_URL: await createDatabase(
        sharedServices().env.DATABASE_URL,
        `${env.TEMPORAL_NAMESPACE}_empty`,
      ),
    }),
    FAIL: { 'Postgres migrations': ['kaitsu migrate'] },
  },
  {
    name: 'a namespace that lacks its schedules and a search attribute',
    hasOwnServices: true,
    async arrange({ temporal, env }) {
      await temporal.schedule.getHandle('sweep').pause();
      await temporal.schedule.getHandle('reconciliation').delete();
      await temporal.connection.operatorService.removeSearchAttributes({
        namespace: env.TEMPORAL_NAMESPACE,
        searchAttributes: ['SfAccountId'],
      });
    },
    FAIL: {
      'Temporal search attributes': ['SfAccountId is missing'],
      'Temporal schedules': ['sweep is paused', 'reconciliation is missing'],
    },
  },
];
