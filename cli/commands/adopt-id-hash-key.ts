import { CommandError } from '../command-error.ts';
import { createLogger } from '../logger.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';
import { openStorage } from '../wiring.ts';

export async function run(): Promise<void> {
  const { store, close } = await openStorage(readSettings(service), createLogger('adopt', 'silent'));
  try {
    await store.idHashKey.adopt();
  } catch {
    throw new CommandError('Nothing was changed. Check DATABASE_URL, and run kaitsu migrate first.');
  } finally {
    await close();
  }
  console.log('The database now takes this ID_HASH_KEY, and no other.');
}
