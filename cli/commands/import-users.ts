import { createReadStream } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { z } from 'zod';
import { NO_PASSWORD } from '../../domain/access/password-hash.ts';
import { SECOND } from '../../domain/time.ts';
import { ProviderError } from '../../providers/call.ts';
import { createSalesforce } from '../../providers/salesforce/index.ts';
import { createWhmcs } from '../../providers/whmcs/index.ts';
import { connectDatabase, ONE_CONNECTION } from '../../store/connections.ts';
import { openUserImport } from '../../store/user-import.ts';
import { CommandError } from '../command-error.ts';
import { importBatch, inBatches } from '../import/batch.ts';
import { readUsers } from '../import/file.ts';
import { providerRecords } from '../import/providers.ts';
import { createLogger } from '../logger.ts';
import { readSettings } from '../settings/read.ts';
import { salesforce, salesforceSettings } from '../settings/salesforce.ts';
import { database } from '../settings/schema.ts';
import { whmcs, whmcsSettings } from '../settings/whmcs.ts';

const PROGRESS_EVERY = 2 * SECOND;

/** Waits for the reader, so that a long report neither piles up in memory nor is cut short by the exit. */
const print = (line: string): Promise<unknown> =>
  new Promise((resolve) => process.stdout.write(`${line.replace(/\p{Cc}+/gu, ' ')}\n`, resolve));

function progress(): (text: string) => void {
  let shownAt = -Infinity;
  return (text) => {
    if (performance.now() - shownAt < PROGRESS_EVERY) return;
    shownAt = performance.now();
    console.error(text);
  };
}

async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>;
  } catch (error) {
    throw new CommandError(`${path} could not be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

/** The words of a database error are left out, since they can quote a row with its hash. */
function explained(error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  const { name, code = name } = error as NodeJS.ErrnoException;
  const cause =
    error instanceof ProviderError
      ? error.message
      : `${code}. Check that Postgres answers at DATABASE_URL, and that \`kaitsu migrate\` has run`;
  return new CommandError(`The import stopped: ${cause}.\nRun it again to go on. Nobody is imported twice.`);
}

export async function run({ dryRun = false }: { dryRun?: boolean }, [path = '']: string[]): Promise<void> {
  // Over a long file V8 would let its heap grow to four times what is live.
  setFlagsFromString('--heap-growing-percent=20');
  const settings = readSettings(z.object({ ...database.shape, ...salesforce.shape, ...whmcs.shape }));
  const clients = {
    salesforce: createSalesforce(salesforceSettings(settings)),
    whmcs: createWhmcs(whmcsSettings(settings)),
  };
  const db = connectDatabase(settings.DATABASE_URL, createLogger('import-users', 'silent'), ONE_CONNECTION);
  const showProgress = progress();
  const counts = { imported: 0, present: 0, skipped: 0, withoutPassword: 0 };
  const tally = (): string =>
    `${counts.imported} imported, ${counts.present} already there, ${counts.skipped} skipped`;

  try {
    const store = await openUserImport(db);
    const providers = providerRecords(clients, store, showProgress);
    for await (const batch of inBatches(readUsers(bytesOf(path)))) {
      const { imported, present, skipped } = await importBatch(batch, { store, providers, isDryRun: dryRun });
      for (const { line, problem } of skipped) await print(`Line ${line}: ${problem}`);
      counts.imported += imported.length;
      counts.present += present.length;
      counts.skipped += skipped.length;
      counts.withoutPassword += imported.filter(({ passwordHash }) => passwordHash === NO_PASSWORD).length;
      showProgress(`Rows checked: ${counts.imported + counts.present + counts.skipped}`);
    }
  } catch (error) {
    if (counts.imported > 0) await print(`So far${dryRun ? ', in a dry run' : ''}: ${tally()}.`);
    throw explained(error);
  } finally {
    await db.$disconnect();
  }

  if (counts.withoutPassword > 0)
    await print(`New users who must reset their password: ${counts.withoutPassword}.`);
  await print(dryRun ? `Dry run, so nothing was written. A real run: ${tally()}.` : `${tally()}.`);
  if (counts.skipped > 0) process.exitCode = 1;
}
