import type { SkippedRow, UserRow } from '../../domain/import/row.ts';
import { judge, type Verdicts } from '../../domain/import/verdict.ts';
import type { UserImport } from '../../store/user-import.ts';
import type { ProviderRecords } from './providers.ts';

/** As many ids as fit in the URL of one Salesforce query, with room to spare. */
const BATCH_SIZE = 400;

export async function* inBatches<T>(items: AsyncIterable<T>): AsyncGenerator<T[]> {
  const batch: T[] = [];
  for await (const item of items) {
    if (batch.push(item) === BATCH_SIZE) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}

/** Users who are there already cost no call, so a repeat is soon back where the last run stopped. */
async function judgeRows(given: UserRow[], store: UserImport, providers: ProviderRecords): Promise<Verdicts> {
  const ids = given.map(({ id }) => id);
  const existing = await store.existingIds(ids);
  const fresh = given.filter(({ id }) => !existing.has(id));
  const [clients, accounts] = await Promise.all([
    providers.clients(fresh.map(({ whmcsClientId }) => whmcsClientId)),
    providers.accounts(fresh.map(({ sfAccountId }) => sfAccountId)),
  ]);
  const rows = given.map((row) => ({
    ...row,
    sfAccountId: accounts.get(row.sfAccountId)?.id ?? row.sfAccountId,
  }));
  return judge(rows, {
    holders: await store.holdersOf(rows),
    closedIds: await store.closedIds(ids),
    clients,
    accounts: new Map([...accounts.values()].map((account) => [account.id, account])),
  });
}

/** Imports some rows in one transaction. A dry run does all the same but that. */
export async function importBatch(
  batch: (UserRow | SkippedRow)[],
  { store, providers, isDryRun }: { store: UserImport; providers: ProviderRecords; isDryRun: boolean },
): Promise<Verdicts> {
  const sound = batch.flatMap((row) => ('problem' in row ? [] : [row]));
  const { imported, present, skipped } = await judgeRows(sound, store, providers);
  const added = isDryRun ? undefined : await store.add(imported);
  const isAdded = ({ id }: UserRow): boolean => added?.has(id) ?? true;
  await store.keepRows([...imported.filter(isAdded), ...present]);

  const problem =
    'Its id, email, client or Account was taken a moment ago. Run the import again to see by whom.';
  const beaten = imported.filter((row) => !isAdded(row)).map(({ line }) => ({ line, problem }));
  const malformed = batch.filter((row) => 'problem' in row);
  return {
    imported: imported.filter(isAdded),
    present,
    skipped: [...malformed, ...skipped, ...beaten].sort((a, b) => a.line - b.line),
  };
}
