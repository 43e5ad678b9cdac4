import type { Customer } from '../customer.ts';
import type { Fault } from '../faults.ts';

/** Someone whom the support desk has named. Only a person with a login has all of it. */
export interface Person {
  userId?: string;
  email?: string;
  name?: string;
  whmcsClientId?: number;
  sfAccountId?: string;
}

export type Login = Required<Person>;

/** The input of each of the desk's workflows, as staff type it. */
export interface DeskRequest {
  who: string;
}

/** What Kaitsu's own tables say of a WHO. If that is certain, no provider need be asked. */
export interface LocalMatches {
  people: Person[];
  isCertain: boolean;
}

export const loginOf = ({ id, email, firstName, lastName, whmcsClientId, sfAccountId }: Customer): Login => ({
  userId: id,
  email,
  name: `${lastName} ${firstName}`,
  whmcsClientId,
  sfAccountId,
});

export const hasLogin = (person: Person): person is Login => person.userId !== undefined;

export const describePerson = ({ name, email, whmcsClientId, sfAccountId }: Person): string =>
  [name, email, whmcsClientId && `client ${whmcsClientId}`, sfAccountId].filter(Boolean).join(', ');

const CANDIDATES_SHOWN = 10;

/** The one person whom the matches mean, or why there is none. An Account and a client with one email are one person. */
export function solePerson(matches: Person[]): Person | Fault {
  const logins = matches.filter(hasLogin);
  const people = new Map<unknown, Person>();
  for (const match of matches) {
    // An email that has no login of its own can be the new one of a login that staff have not moved yet.
    if (logins.length > 0 && !match.sfAccountId && !match.whmcsClientId) continue;
    const key = match.userId ?? match.email ?? match.sfAccountId ?? match.whmcsClientId;
    people.set(key, { ...match, ...people.get(key) });
  }
  const [first, ...others] = people.values();
  if (!first)
    return { kind: 'refused', code: 'NOT_FOUND', detail: 'No customer has that name, number or id.' };
  if (others.length === 0) return first;
  const candidates = [first, ...others].slice(0, CANDIDATES_SHOWN).map(describePerson);
  const detail = ['That fits several customers. Name one by its email or id:', ...candidates].join('\n  ');
  return { kind: 'refused', code: 'VALIDATION_FAILED', detail };
}
