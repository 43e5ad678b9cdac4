// The providers are read in pages. Only a record that no page has is asked for alone.
import pLimit from 'p-limit';
import pRetry from 'p-retry';
import type { Account } from '../../domain/customer.ts';
import type { NamedClient } from '../../domain/import/verdict.ts';
import { ProviderError } from '../../providers/call.ts';
import type { Providers } from '../../providers/index.ts';
import type { UserImport } from '../../store/user-import.ts';

const RETRIES = 4;
const READS_AT_ONCE = 4;

const hasFault = (error: unknown, kind: 'passing' | 'misconfigured'): boolean =>
  error instanceof ProviderError && error.fault.kind === kind;

const patiently = <T>(read: () => Promise<T>): Promise<T> =>
  pRetry(read, { retries: RETRIES, shouldRetry: ({ error }) => hasFault(error, 'passing') });

export function providerRecords(
  { whmcs, salesforce }: Pick<Providers, 'whmcs' | 'salesforce'>,
  store: UserImport,
  showProgress: (text: string) => void,
) {
  const inTurn = pLimit(READS_AT_ONCE);
  let copying: Promise<void> | undefined;

  /** WHMCS cannot list clients by their ids, so the whole list is copied, once. */
  async function copyClients(): Promise<void> {
    for (let offset = 0, isDone = false; !isDone;) {
      const { ids, items, total } = await patiently(() => whmcs.pageOfNamedClients(offset));
      await store.keepClients(items);
      offset += ids.length;
      isDone = ids.length === 0 || offset >= total;
      showProgress(`Read ${offset} of ${total} WHMCS clients.`);
    }
  }

  function goOnUnlisted(error: unknown): void {
    if (!hasFault(error, 'misconfigured')) throw error;
    console.error('Warning: WHMCS refused GetClients, so each client is read alone, which is slow.');
  }

  async function accountsAmong([first, ...rest]: string[]): Promise<Account[]> {
    return first ? patiently(() => salesforce.findAccounts({ id: [first, ...rest] })) : [];
  }

  return {
    async clients(ids: number[]): Promise<Map<number, NamedClient>> {
      if (ids.length > 0) await (copying ??= copyClients().catch(goOnUnlisted));
      const found = new Map((await store.keptClients(ids)).map((client) => [client.id, client]));
      // The list lacks a newer client, and one that a deletion moved into a page that had been read.
      const unlisted = new Set(ids.filter((id) => !found.has(id)));
      await inTurn.map(unlisted, async (id) => {
        const client = await patiently(() => whmcs.findClient(id));
        if (client) found.set(id, client);
      });
      return found;
    },

    /** An Account that was merged away is found as its survivor. */
    async accounts(ids: string[]): Promise<Map<string, Account>> {
      const found = new Map((await accountsAmong(ids)).map((account) => [account.id, account]));
      const gone = new Set(ids.filter((id) => !found.has(id)));
      await inTurn.map(gone, async (id) => {
        const survivor = await patiently(() => salesforce.findSurvivor(id));
        const [account] = await accountsAmong(survivor ? [survivor] : []);
        if (account) found.set(id, account);
      });
      return found;
    },
  };
}

export type ProviderRecords = ReturnType<typeof providerRecords>;
