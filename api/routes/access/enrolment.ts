import type { Request } from 'express';
import type { AccountStatus, Enrolment, Identity } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { processIds, workflowIds } from '../../../domain/ids.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { limitByEmail } from '../../limits.ts';
import { audit } from '../../audit.ts';
import { checkPassword } from './lockout.ts';
import { checkInboxOfCode } from './present-email.ts';

/** Who a `sessionToken` belongs to, if they have one of the statuses that the route serves. */
export async function verifiedPerson(
  { store }: ApiDependencies,
  sessionToken: string,
  statuses: AccountStatus[],
): Promise<Identity & { email: string }> {
  const person = await store.verifiedEmails.read(sessionToken);
  if (!person) throw new Refusal('SESSION_EXPIRED');
  if (!statuses.includes(person.accountStatus)) throw new Refusal('WRONG_ACCOUNT_STATUS');
  return person;
}

/**
 * Gives a verified email its user, through `run`: a signup or a migration, which returns the user's id.
 * Parallel requests all join one run, so each is let in only if the user got its password.
 */
export async function enrol(
  dependencies: ApiDependencies,
  request: Request,
  { email, password }: { email: string; password: string },
  run: (workflowId: string, enrolment: Enrolment) => Promise<string>,
): Promise<User> {
  const { store } = dependencies;
  if (await store.users.findByEmail(email)) {
    const user = await checkPassword(dependencies, request, { email, password, proof: 'inbox' });
    await checkInboxOfCode(dependencies, request, user);
    await audit(dependencies, request, 'sign-in', user);
    return user;
  }

  const emailHash = store.pseudonym(email);
  const { attempt } = await store.processes.standing(processIds.signup(emailHash));
  const workflowId = workflowIds.signup(attempt);
  await limitByEmail(dependencies, request, 'signup', email, workflowId);
  const credentialId = await store.users.reservePassword(email);
  // Only the last step needs the hash, so it is made while the providers are called.
  const hashing = store.passwords.hash(password).then(async (hash) => {
    await store.users.fillPassword(credentialId, hash);
    return hash;
  });
  const [userId, passwordHash] = await Promise.all([run(workflowId, { emailHash, credentialId }), hashing]);

  const user = await store.users.findById(userId);
  if (user?.passwordHash === passwordHash) return user;
  // This request began before there was a password to guess, so losing the race does not count toward the lock.
  if (user && (await store.passwords.verify(user.passwordHash, password))) return user;
  throw new Refusal('INVALID_CREDENTIALS');
}
