import { isEligibilityCase, type Case } from '../domain/account/cases.ts';
import {
  INELIGIBLE,
  offeringAt,
  settleChecks,
  type Check,
  type Question,
} from '../domain/account/eligibility.ts';
import { placeOf } from '../domain/account/place.ts';
import type { Account, Address } from '../domain/customer.ts';
import type { Salesforce } from './salesforce/index.ts';
import { isSameWord } from './salesforce/values.ts';

/** What this needs of the store. */
export interface CheckStore {
  pseudonym(text: string): string;
  eligibilityChecks: {
    of(sfAccountId: string): Promise<Check[]>;
    ask(sfAccountId: string, question: Question): Promise<void>;
    save(sfAccountId: string, check: Check): Promise<void>;
  };
}

export interface Answer {
  /** The offering type that the address can get. */
  offering?: string;
  /** Staff have found that it can get none. */
  isIneligible?: boolean;
  /** The Account has an answer, and the closing of a Case could make it count. */
  awaitsCase: boolean;
}

/** Every use of an Account's eligibility goes through here, which ties it to the address that was checked. */
export function eligibilityOf(salesforce: Salesforce, store: CheckStore) {
  const { eligibilityChecks } = store;
  const keyOf = (address: Address): string => store.pseudonym(placeOf(address));

  async function observe(
    { id, eligibility }: Pick<Account, 'id' | 'eligibility'>,
    place?: string,
  ): Promise<Check[]> {
    const before = await eligibilityChecks.of(id);
    const [first, ...rest] = before.flatMap(({ caseId, isCaseOpen }) =>
      isCaseOpen && caseId ? [caseId] : [],
    );
    const cases = eligibility && first ? await salesforce.findCases({ id: [first, ...rest] }) : [];
    const after = settleChecks(before, { accountId: id, offering: eligibility, place, cases });
    for (const check of after) if (!before.includes(check)) await eligibilityChecks.save(id, check);
    return after;
  }

  async function observeNow(id: string): Promise<void> {
    for (const account of await salesforce.findAccounts({ id })) await observe(account);
  }

  return {
    /** `readAddress` is called only if the Account has an answer. */
    async answer(account: Account, readAddress: () => Promise<Address> | Address): Promise<Answer> {
      const place = account.eligibility && keyOf(await readAddress());
      const checks = await observe(account, place);
      if (!place) return { awaitsCase: false };
      const offering = offeringAt(place, checks);
      if (isSameWord(offering, INELIGIBLE)) return { isIneligible: true, awaitsCase: false };
      return {
        offering,
        awaitsCase: !offering && checks.some((check) => check.isCaseOpen && check.place === place),
      };
    },

    /** Records the Case that `openCase` opens. What the Account holds already is noted first, as no answer to it. */
    async ask(
      accountId: string,
      { address, isByGuest }: { address: Address; isByGuest: boolean },
      openCase: () => Promise<string>,
    ): Promise<string> {
      await observeNow(accountId);
      const caseId = await openCase();
      await eligibilityChecks.ask(accountId, { caseId, place: keyOf(address), isByGuest });
      return caseId;
    },

    clear: async (accountId: string): Promise<void> => {
      const checks = await eligibilityChecks.of(accountId);
      if (checks.some(({ isCaseOpen }) => isCaseOpen)) await observeNow(accountId);
      await salesforce.clearEligibility(accountId);
      await observe({ id: accountId });
    },

    /** Whether one of the open Cases asks for a check, other than of an address that the customer has left. */
    async isAsked(accountId: string, open: Case[], readAddress: () => Promise<Address>): Promise<boolean> {
      const asking = open.filter(isEligibilityCase);
      if (asking.length === 0) return false;
      const [checks, place] = [await eligibilityChecks.of(accountId), keyOf(await readAddress())];
      return asking.some(({ id }) => (checks.find(({ caseId }) => caseId === id)?.place ?? place) === place);
    },
  };
}
