// What staff can do to a whole Account.
import { CallerError } from '../http.ts';
import type { Org } from './org.ts';

/** Cases and Orders, which go wherever their Account goes. */
const childrenOf = (org: Org, accountId: string) =>
  ['Case', 'Order'].flatMap((object) =>
    org
      .table(object)
      .find('AccountId', accountId)
      .map((record) => ({ table: org.table(object), record })),
  );

/** The winner keeps its own values, but for `picked`. The children move without a change event. */
export function mergeAccounts(
  org: Org,
  loserId: string,
  winnerId: string,
  picked: Record<string, unknown>,
): void {
  const [loser, winner] = [org.get('Account', loserId), org.get('Account', winnerId)];
  if (loser.Id === winner.Id) throw new CallerError('An Account cannot be merged into itself');
  org.store.transaction(() => {
    for (const { table, record } of childrenOf(org, loser.Id)) {
      const contact = record.ContactId ? { ContactId: winner.PersonContactId ?? null } : undefined;
      table.put(record.Id, { ...record, ...contact, AccountId: winner.Id });
    }
    const links = org.table('ContentDocumentLink');
    for (const link of links.find('LinkedEntityId', loser.Id))
      links.put(link.Id, { ...link, LinkedEntityId: winner.Id });
    org.recycle('Account', { ...loser, MasterRecordId: winner.Id });
    org.update('Account', winner.Id, picked, { isStaff: true });
  });
}

export function deleteAccount(org: Org, id: string): void {
  const account = org.get('Account', id);
  org.store.transaction(() => {
    for (const { table, record } of childrenOf(org, account.Id))
      table.put(record.Id, { ...record, IsDeleted: true });
    org.recycle('Account', account);
  });
}
