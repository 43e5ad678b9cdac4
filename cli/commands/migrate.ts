import { z } from 'zod';
import { migrate } from '../../store/migrations.ts';
import { createClient } from '../../temporal/client.ts';
import { PayloadKeyError } from '../../temporal/key-ring.ts';
import { registerSchedules } from '../../temporal/schedules.ts';
import { addSearchAttributes, missingSearchAttributes } from '../../temporal/search-attributes.ts';
import { CommandError } from '../command-error.ts';
import { environment, readSettings, type Environment } from '../settings/read.ts';
import { database, temporal } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';

export const TEMPORAL_ADVICE =
  'Check TEMPORAL_ADDRESS, the API key or certificates, and that the namespace in TEMPORAL_NAMESPACE exists.';
export const KEYS_ADVICE =
  'Put the earlier key back in PAYLOAD_KEYS under its own id. A new key goes beside it, with a new id.';

export async function migrateDatabase(from: Environment): Promise<void> {
  await migrate(readSettings(database, from).DATABASE_URL).catch((error: unknown) => {
    // A refusal from each of a name's addresses has a code, but no message.
    const { message, code } = error as NodeJS.ErrnoException;
    throw new CommandError(`The database in DATABASE_URL could not be migrated.\n${message || code}`);
  });
}

export async function prepareTemporal(from: Environment): Promise<void> {
  const client = createClient(temporalSettings(readSettings(temporal, from)));
  try {
    const missing = await missingSearchAttributes(client).catch((error: unknown) => {
      throw new CommandError(`Temporal could not be asked: ${(error as Error).message}\n${TEMPORAL_ADVICE}`);
    });
    if (missing.length > 0) {
      await addSearchAttributes(client, missing).catch((error: unknown) => {
        const advice = `Add ${missing.join(', ')} to the namespace as Keyword search attributes, then run this again.`;
        throw new CommandError(
          `Temporal would not add the search attributes: ${(error as Error).message}\n${advice}`,
        );
      });
    }
    await registerSchedules(client).catch((error: unknown) => {
      const { message, cause } = error as Error;
      const keyError = [error, cause].find((each) => each instanceof PayloadKeyError);
      throw new CommandError(
        `The schedules could not be set. ${keyError ? `${keyError.message}. ${KEYS_ADVICE}` : `${message}. ${TEMPORAL_ADVICE}`}`,
      );
    });
  } finally {
    await client.connection.close();
  }
}

export async function run(): Promise<void> {
  const from = environment();
  readSettings(z.object({ ...database.shape, ...temporal.shape }), from);
  await Promise.all([migrateDatabase(from), prepareTemporal(from)]);
  console.log('The database, search attributes and schedules are up to date.');
}
