// Postgres, Redis and Temporal.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ScheduleNotFoundError, type Client } from '@temporalio/client';
import type { Redis } from 'ioredis';
import { SECOND } from '../../domain/time.ts';
import type { Database } from '../../store/connections.ts';
import { SCHEDULES } from '../../temporal/schedules.ts';
import { missingSearchAttributes } from '../../temporal/search-attributes.ts';
import { PRISMA_FOLDER, TEMPORAL_ADVICE } from '../commands/migrate.ts';
import { answers, unless, type Check } from './check.ts';

const MIGRATE = 'Run kaitsu migrate.';

async function pendingMigrations(db: Database): Promise<string[]> {
  const applied = await db.$queryRaw<{ name: string }[]>`
    SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL`;
  return readdirSync(join(PRISMA_FOLDER, 'migrations'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !applied.some(({ name }) => name === entry.name))
    .map(({ name }) => `${name} is not applied. ${MIGRATE}`);
}

export function storageChecks(db: Database, redis: Redis): Check[] {
  const postgres: Check = {
    name: 'Postgres',
    run: answers(() => db.$queryRaw`SELECT 1`),
    advice: 'Check DATABASE_URL, and that Postgres accepts connections from here.',
  };
  return [
    postgres,
    { name: 'Postgres migrations', needs: [postgres], run: () => pendingMigrations(db), advice: MIGRATE },
    {
      name: 'Redis',
      run: answers(async () => {
        if (redis.status !== 'ready') throw new Error('Redis did not accept the connection');
        await redis.ping();
      }),
      advice: 'Check the address and the password in REDIS_URL.',
    },
  ];
}

async function scheduleProblems(client: Client, id: string): Promise<string[]> {
  try {
    const { state } = await client.schedule.getHandle(id).describe();
    return unless(!state.paused, `The schedule ${id} is paused. Unpause it in Web UI, under Schedules.`);
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return [`The schedule ${id} is missing. ${MIGRATE}`];
    throw error;
  }
}

export function temporalChecks(client: Client): Check[] {
  const inTime = <T>(ask: () => Promise<T>): Promise<T> => client.withDeadline(Date.now() + 20 * SECOND, ask);
  const namespace: Check = {
    name: 'Temporal namespace',
    run: answers(() =>
      inTime(() => client.workflowService.describeNamespace({ namespace: client.options.namespace })),
    ),
    advice: TEMPORAL_ADVICE,
  };
  const common = { needs: [namespace], advice: TEMPORAL_ADVICE };
  return [
    namespace,
    {
      ...common,
      name: 'Temporal search attributes',
      run: async () =>
        (await inTime(() => missingSearchAttributes(client))).map(
          (name) => `${name} is missing. ${MIGRATE} On Temporal Cloud, add it to the namespace as a Keyword.`,
        ),
    },
    {
      ...common,
      name: 'Temporal schedules',
      run: async () =>
        (
          await inTime(() =>
            Promise.all(SCHEDULES.map(({ scheduleId }) => scheduleProblems(client, scheduleId))),
          )
        ).flat(),
    },
  ];
}
