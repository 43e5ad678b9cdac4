import { ScheduleNotFoundError, type Client } from '@temporalio/client';
import { SECOND } from '../../domain/time.ts';
import { SCHEDULES } from '../../temporal/schedules.ts';
import { missingSearchAttributes } from '../../temporal/search-attributes.ts';
import { TEMPORAL_ADVICE } from '../commands/migrate.ts';
import { answers, unless, type Check, type Installation, type Remark } from './check.ts';
import { payloadKeyProblems } from './payload-keys.ts';
import { RUN_MIGRATE } from './storage.ts';

const NAMESPACE = 'Temporal namespace';
const KEYS = 'Temporal payload keys';

async function attributeProblems(client: Client): Promise<Remark[]> {
  return (await missingSearchAttributes(client)).map(
    (name) => `${name} is missing. ${RUN_MIGRATE} On Temporal Cloud, add it to the namespace as a Keyword.`,
  );
}

async function scheduleProblems(client: Client, id: string): Promise<Remark[]> {
  try {
    const { state } = await client.schedule.getHandle(id).describe();
    return unless(!state.paused, `The schedule ${id} is paused. Unpause it in Web UI, under Schedules.`);
  } catch (error) {
    if (error instanceof ScheduleNotFoundError) return [`The schedule ${id} is missing. ${RUN_MIGRATE}`];
    throw error;
  }
}

export function temporalChecks({ temporal: client, settings }: Installation): Check[] {
  const check = (name: string, needs: string[], run: () => Promise<Remark[]>): Check => ({
    name,
    needs,
    run: () => client.withDeadline(Date.now() + 20 * SECOND, run),
    advice: TEMPORAL_ADVICE,
  });
  const { namespace } = client.options;
  return [
    check(
      NAMESPACE,
      [],
      answers(() => client.workflowService.describeNamespace({ namespace })),
    ),
    check('Temporal search attributes', [NAMESPACE], () => attributeProblems(client)),
    check(KEYS, [NAMESPACE], () => payloadKeyProblems(client, settings.PAYLOAD_KEYS)),
    check('Temporal schedules', [KEYS], async () =>
      (await Promise.all(SCHEDULES.map(({ scheduleId }) => scheduleProblems(client, scheduleId)))).flat(),
    ),
  ];
}
