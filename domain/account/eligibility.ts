// Staff answer an eligibility Case in one field of the Account. These rules say which address the answer is about.
import type { Case } from './cases.ts';

/** The answer for an address that can get nothing. Any other is an offering type. */
export const INELIGIBLE = 'Ineligible';

export interface Check {
  id: string;
  /** An answer that staff gave unasked has no Case. */
  caseId?: string;
  isCaseOpen: boolean;
  /** Asked by someone who had only typed the Account's email. */
  isByGuest?: boolean;
  /** Stands for the address. An unasked answer has none until the customer's address is next read. */
  place?: string;
  state: 'asked' | 'answered' | 'spent';
  offering?: string;
}

export type Question = Required<Pick<Check, 'caseId' | 'place' | 'isByGuest'>>;

/** What Salesforce and WHMCS show now. */
export interface Sighting {
  accountId: string;
  offering?: string;
  place?: string;
  /** The Cases of the checks that had an open one. */
  cases: Pick<Case, 'id' | 'isClosed' | 'lastUpdatedAt'>[];
}

const answered = (check: Check, offering: string): Check => ({ ...check, state: 'answered', offering });
const spent = (check: Check): Check => ({ ...check, state: 'spent', offering: undefined });

/** The answer is for the Case that was closed last, since the field held any other's only until then. */
function afterClosings(checks: Check[], offering: string, { cases }: Sighting): Check[] {
  const closed = cases.filter(({ isClosed }) => isClosed);
  const closedAt = ({ caseId }: Check): string => closed.find(({ id }) => id === caseId)?.lastUpdatedAt ?? '';
  const last = checks
    .filter((check) => check.isCaseOpen && closedAt(check))
    .sort((a, b) => closedAt(a).localeCompare(closedAt(b)))
    .at(-1);
  return checks.map((check) => {
    if (!check.isCaseOpen || cases.some(({ id, isClosed }) => id === check.caseId && !isClosed)) return check;
    const isAnswered = check === last || check.offering === offering;
    return { ...(isAnswered ? answered(check, offering) : spent(check)), isCaseOpen: false };
  });
}

/** A new answer while no Case has been closed. Between two addresses that were asked about, it waits for that. */
function afterNewAnswer(checks: Check[], offering: string, { accountId }: Sighting): Check[] {
  const asked = checks.filter(({ state }) => state === 'asked');
  if (asked.some(({ place }) => place !== asked[0]?.place)) return checks;
  if (asked.length > 0)
    return checks.map((check) => (asked.includes(check) ? answered(check, offering) : check));
  const unasked: Check = { id: `unasked-${accountId}`, isCaseOpen: false, state: 'answered', offering };
  return [...checks.filter(({ id }) => id !== unasked.id), unasked];
}

/** Anyone can ask as a guest, so while the field is given over to a guest, the answers for other addresses stand. */
function sparedByGuest(checks: Check[], before: Check[], { place }: Sighting): Check[] {
  const answers = checks.filter(({ state }) => state === 'answered');
  const isGuests =
    answers.length > 0
      ? answers.every(({ isByGuest }) => isByGuest)
      : checks.some(({ state, isByGuest }) => state === 'asked' && isByGuest);
  if (!isGuests) return checks;
  return checks.map((check) => {
    const earlier = before.find(({ id, state }) => id === check.id && state === 'answered');
    if (!earlier || answers.some((answer) => answer.place === (earlier.place ?? place))) return check;
    return earlier.isCaseOpen === check.isCaseOpen ? earlier : { ...earlier, isCaseOpen: check.isCaseOpen };
  });
}

/** An Account's checks, oldest first, brought up to date. */
export function settleChecks(before: Check[], sighting: Sighting): Check[] {
  const { offering, place } = sighting;
  let checks = before.map((check) =>
    check.state === 'answered' && check.offering !== offering ? spent(check) : check,
  );
  // Staff may close a Case a moment before they set the field.
  if (!offering) return checks;
  checks = afterClosings(checks, offering, sighting);
  if (!checks.some(({ state }) => state === 'answered')) checks = afterNewAnswer(checks, offering, sighting);
  return sparedByGuest(checks, before, sighting).map((check) =>
    check.state === 'answered' && !check.place && place ? { ...check, place } : check,
  );
}

export const offeringAt = (place: string, checks: Check[]): string | undefined =>
  checks.find((check) => check.state === 'answered' && check.place === place)?.offering;
