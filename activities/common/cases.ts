import type { NewCase } from '../../domain/customer.ts';
import { accountLinks, isAccountLost } from '../../providers/account-links.ts';
import { eligibilityOf } from '../../providers/eligibility.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';
import { unlessRunHasEnded } from '../own-run.ts';

export function caseActivities({ salesforce, store, once, runs }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  const loginEmail = async (accountId: string): Promise<string | undefined> =>
    (await store.users.findByAccount(accountId))?.email;

  /** Gives a Case its customer's present Account, email and Contact. */
  async function addressed(newCase: NewCase): Promise<NewCase & { contactId?: string }> {
    const { accountId, email, description } = newCase;
    if (!accountId) return newCase;
    try {
      const [party] = await links.read(accountId, salesforce.findCaseParties);
      if (!party || email) return { ...newCase, accountId: party?.accountId };
      return { ...newCase, ...party, email: (await loginEmail(party.accountId)) ?? party.email };
    } catch (error) {
      if (!isAccountLost(error)) throw error;
      // The request must reach staff all the same, and it tells them of the Account too.
      return {
        ...newCase,
        accountId: undefined,
        email: email ?? (await loginEmail(accountId)),
        description: `${error.message}\n\n${description}`,
      };
    }
  }

  return {
    /** Opens one Case for each key, and returns its id. */
    openCase: async (
      key: string,
      { checksAddress, isByGuest = false, ...newCase }: NewCase,
    ): Promise<string> => {
      const record = await addressed(newCase);
      const open = (): Promise<string> =>
        createKeyedRecord(once, {
          key,
          send: unlessRunHasEnded(runs, () => salesforce.createCase(key, record)),
          look: () => salesforce.findCaseId(key),
        });
      if (!checksAddress || !record.accountId) return open();
      return eligibilityOf(salesforce, store).ask(
        record.accountId,
        { address: checksAddress, isByGuest },
        open,
      );
    },
  };
}

export type CaseActivities = ReturnType<typeof caseActivities>;
