import { hasLoginEmail } from '../access/standing.ts';
import type { Account } from '../customer.ts';
import type { SkippedRow, UserRow } from './row.ts';

/** What no two users share. */
const KEYS = { id: 'id', email: 'email', whmcsClientId: 'WHMCS client', sfAccountId: 'Account' } as const;
type Key = keyof typeof KEYS;
const KEY_NAMES = Object.keys(KEYS) as Key[];

/** A user in Kaitsu, or with `line`, one whom an earlier row stands for. */
export type Holder = Pick<UserRow, Key> & { line?: number };

export interface NamedClient {
  id: number;
  email: string;
  firstName: string;
  lastName: string;
}

export type ImportedUser = UserRow & Pick<NamedClient, 'firstName' | 'lastName'>;

export interface ImportFacts {
  holders: Holder[];
  /** The users whose login staff have closed. */
  closedIds: Set<string>;
  clients: Map<number, NamedClient>;
  /** By their present ids. */
  accounts: Map<string, Pick<Account, 'whmcsClientId'>>;
}

export interface Verdicts {
  imported: ImportedUser[];
  present: UserRow[];
  skipped: SkippedRow[];
}

class Holders {
  private readonly byKey = new Map<string, Holder>();

  constructor(holders: Holder[]) {
    for (const holder of holders) this.add(holder);
  }

  add(holder: Holder): void {
    for (const key of KEY_NAMES) this.byKey.set(`${key} ${holder[key]}`, holder);
  }

  of(row: UserRow, key: Key): Holder | undefined {
    return this.byKey.get(`${key} ${row[key]}`);
  }

  /** Says who has the first of the row's keys that anyone has. */
  clash(row: UserRow): string | undefined {
    for (const key of KEY_NAMES) {
      const holder = this.of(row, key);
      if (!holder) continue;
      const who = holder.line ? `The user of line ${holder.line}` : `Another user, ${holder.id},`;
      return `${who} already has the ${KEYS[key]} ${row[key]}.`;
    }
    return undefined;
  }
}

/** A login that disagrees with the providers could not be used, and would keep its customer from getting started. */
function checkedWithProviders(row: UserRow, facts: ImportFacts): ImportedUser | string {
  const { email, whmcsClientId, sfAccountId } = row;
  const [client, account] = [facts.clients.get(whmcsClientId), facts.accounts.get(sfAccountId)];
  if (!client) return `WHMCS has no client ${whmcsClientId}.`;
  if (!account) return `Salesforce has no Account ${sfAccountId}, or hides it from Kaitsu's user.`;
  if (!hasLoginEmail(client, row))
    return `WHMCS client ${whmcsClientId} has the email ${client.email}, not ${email}. Correct the one that is out of date.`;
  if ((account.whmcsClientId ?? whmcsClientId) !== whmcsClientId)
    return `Account ${sfAccountId} names WHMCS client ${account.whmcsClientId}, not ${whmcsClientId}. Correct the one that is wrong.`;
  return { ...row, firstName: client.firstName, lastName: client.lastName };
}

/** Of rows that share a key, the first sound one wins, so a repeat of the file comes to the same verdicts. */
export function judge(rows: UserRow[], facts: ImportFacts): Verdicts {
  const earlier = new Holders(facts.holders.filter(({ line }) => line));
  const users = new Holders(facts.holders.filter(({ line }) => !line));

  function isPresent(row: UserRow): boolean {
    const twin = earlier.of(row, 'id');
    if (twin) return KEY_NAMES.every((key) => twin[key] === row[key]);
    // Since the last import, they may have changed their email, or been moved to another client.
    const user = users.of(row, 'id');
    return user?.email === row.email || user?.whmcsClientId === row.whmcsClientId;
  }

  const verdicts: Verdicts = { imported: [], present: [], skipped: [] };
  for (const row of rows) {
    if (isPresent(row)) {
      verdicts.present.push(row);
      if (!earlier.of(row, 'id')) earlier.add(row);
      continue;
    }
    const user = facts.closedIds.has(row.id)
      ? 'Staff have closed this login since it was imported.'
      : (earlier.clash(row) ?? users.clash(row) ?? checkedWithProviders(row, facts));
    if (typeof user === 'string') verdicts.skipped.push({ line: row.line, problem: user });
    else {
      verdicts.imported.push(user);
      earlier.add(row);
    }
  }
  return verdicts;
}
