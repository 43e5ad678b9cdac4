import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { SECOND } from '../domain/time.ts';
import type { Store } from '../store/index.ts';
import { CommandError } from './command-error.ts';

export const ID_HASH_KEY_CHANGED =
  'ID_HASH_KEY is not the key that this database was used with, so Kaitsu would miss its own earlier writes. ' +
  'Put that key back. If it is lost, see "A lost ID_HASH_KEY" in docs/deployment.md.';

async function stopIfChangedLater({ idHashKey }: Store, logger: Logger): Promise<void> {
  let fits: boolean | undefined;
  while (fits === undefined) {
    await sleep(SECOND, undefined, { ref: false });
    fits = await idHashKey.claim().catch(() => undefined);
  }
  if (fits) return;
  logger.fatal(ID_HASH_KEY_CHANGED);
  process.exit(1);
}

/** Refuses a changed key. A process may start while Postgres is down, and is then judged once it is back. */
export async function requireIdHashKey(store: Store, logger: Logger): Promise<void> {
  const fits = await store.idHashKey.claim().catch((error: unknown) => {
    logger.warn({ error }, 'ID_HASH_KEY is unchecked until Postgres answers and is migrated');
    void stopIfChangedLater(store, logger);
    return true;
  });
  if (!fits) throw new CommandError(ID_HASH_KEY_CHANGED);
}
