import { randomBytes } from 'node:crypto';
import { prepareTemporal } from '../../../dist/cli/commands/migrate.js';
import { createDatabase } from '../../support/services.js';
import { sharedServices } from '../../support/stack.js';
import { until } from '../../support/until.js';

const newKey = (encoding) => randomBytes(32).toString(encoding);

export const services = [
  { name: 'strict providers', profile: 'strict' },
  {
    name: 'production with no page for a password reset',
    settings: { NODE_ENV: 'prod' },
    FAIL: { Settings: ['localhost:3000', 'PASSWORD_RESET_URL', 'PORTAL_ORIGINS'] },
  },
  {
    name: 'a postcode file of another kind',
    settings: { POSTCODE_FILE: 'package.json' },
    FAIL: { 'Postcode file': ['POSTCODE_FILE names package.json', 'line 1', 'utf_ken_all.csv'] },
  },
  {
    name: 'a changed ID_HASH_KEY',
    hasOwnServices: true,
    arrange: ({ withStorage }) => withStorage(({ store }) => store.idHashKey.claim()),
    settings: { ID_HASH_KEY: newKey('hex') },
    FAIL: { 'Postgres hash key': ['ID_HASH_KEY is not the key', 'Put that key back'] },
  },
  {
    name: 'payload keys that lack the one in use',
    settings: { PAYLOAD_KEYS: `2:${newKey('base64')}` },
    FAIL: {
      'Temporal payload keys': ['PAYLOAD_KEYS has no key with the id dev', 'Put the earlier key back'],
    },
  },
  {
    name: 'a new payload key under the old id',
    settings: { PAYLOAD_KEYS: `dev:${newKey('base64')}` },
    FAIL: { 'Temporal payload keys': ['id dev in PAYLOAD_KEYS is not the one'] },
  },
  {
    name: 'a payload key that was dropped while a run is open',
    hasOwnServices: true,
    async settings({ temporal, env }) {
      await temporal.workflow.start('waiting', { workflowId: 'order-1', taskQueue: 'nobody', args: [1] });
      await until(async () => (await temporal.workflow.count('WorkflowId="order-1"')).count === 1);
      const PAYLOAD_KEYS = `2:${newKey('base64')}`;
      await expect(prepareTemporal({ ...env, PAYLOAD_KEYS })).rejects.toThrow('Put the earlier key back');
      await prepareTemporal({ ...env, PAYLOAD_KEYS: `${PAYLOAD_KEYS},${env.PAYLOAD_KEYS}` });
      return { PAYLOAD_KEYS };
    },
    FAIL: { 'Temporal payload keys': ['The open run order-1 cannot be read'] },
  },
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
