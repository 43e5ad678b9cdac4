// The support desk's writes. Each takes `{ "who": "…" }`, from the command line or from Web UI.
import { CancellationScope, workflowInfo } from '@temporalio/workflow';
import {
  describePerson,
  hasLogin,
  solePerson,
  type DeskRequest,
  type Login,
  type Person,
} from '../../domain/desk/person.ts';
import type { Relinked, RelinkRequest } from '../../domain/desk/relink.ts';
import {
  catchFault,
  refusal,
  showAccount,
  supervise,
  toFailure,
  together,
  withPolicy,
} from '../runtime/index.ts';
import { portal, salesforce, whmcs } from './steps.ts';

/** Moves a login to the client, Account or email that staff have given its customer. */
export function relinkLogin(request: RelinkRequest): Promise<Relinked> {
  return atTheDesk(async () => {
    const login = await findLogin(request);
    const account = await salesforce.checkNewAccount(login, request);
    const links = await whmcs.checkNewClient(login, request, account);

    return CancellationScope.nonCancellable(async () => {
      // First, so that a run that stops here leaves the Account pointing the way for the next.
      const fault = await catchFault(() => salesforce.updateAccountLinks(auditId(), login, account, links));
      await portal.moveLogin(auditId(), login, links);
      return { from: login, to: links, accountProblem: fault?.detail };
    });
  });
}

/** Lifts every lock and limit on an email, whether or not it has a login. Returns the email. */
export function unlockLogin(request: DeskRequest): Promise<string> {
  return atTheDesk(async () => {
    const person = await findPerson(request);
    if (!person.email) throw refusal('NOT_FOUND', `No email is known for ${describePerson(person)}.`);
    await portal.liftLocks(auditId(), person.email, person);
    return person.email;
  });
}

/** Ends a login, and erases what Kaitsu holds of the person. It changes nothing at a provider. */
export function closeLogin(request: DeskRequest): Promise<Login> {
  return atTheDesk(async () => {
    const login = await findLogin(request);
    await portal.eraseLogin(auditId(), login);
    return login;
  });
}

/** Someone is on the phone, so an outage is reported at once. */
const atTheDesk = <T>(work: () => Promise<T>): Promise<T> =>
  supervise('customerWaiting', () => withPolicy('quickCheck', work));

/** The same after a reset, so that the change is not made again. */
const auditId = (): string => `desk-${workflowInfo().firstExecutionRunId}`;

async function findPerson(request: DeskRequest | undefined): Promise<Person> {
  const who = request?.who;
  const { people, isCertain } = await portal.searchLogins(who);
  const others = isCertain ? [] : await together(salesforce.searchAccounts(who), whmcs.searchClients(who));
  const person = solePerson([...people, ...others.flat()]);
  if ('code' in person) throw toFailure(person);
  if (person.sfAccountId) showAccount(person.sfAccountId);
  return person;
}

async function findLogin(request: DeskRequest): Promise<Login> {
  const person = await findPerson(request);
  if (hasLogin(person)) return person;
  throw refusal('NOT_FOUND', `There is no login for ${describePerson(person)}.`);
}
