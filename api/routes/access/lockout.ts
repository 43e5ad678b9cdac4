import type { Request } from 'express';
import type { ErrorCode } from '../../../domain/errors.ts';
import { Refusal } from '../../../domain/faults.ts';
import { passwordCount, type Proof } from '../../../store/access/locks.ts';
import type { Try } from '../../../store/access/tries.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { networkOf } from '../../client-address.ts';
import { audit } from '../../audit.ts';

const CAPTCHA_FROM = 3;

export const PASSWORD_SIGN_IN_ERRORS: ErrorCode[] = [
  'INVALID_CREDENTIALS',
  'ACCOUNT_LOCKED',
  'ACCOUNT_CONFLICT',
  'RATE_LIMITED',
  'STILL_PROCESSING',
];

/** After a new password. That ends the remembered devices, so their counts no longer matter. */
export function unlock({ store }: ApiDependencies, email: string): Promise<void> {
  const proofs = [undefined, 'inbox', 'session'] as const;
  return store.tries.forgive(...proofs.map((proof) => passwordCount(store.pseudonym(email), proof)));
}

async function reserveForAddress({ store, settings }: ApiDependencies, request: Request): Promise<Try> {
  const { wrongPasswords, addressFactor } = settings.access;
  const limit = { ...wrongPasswords, points: wrongPasswords.points * addressFactor };
  const reserved = await store.tries.reserve(`address:${networkOf(request)}`, limit);
  if (typeof reserved !== 'number') return reserved;
  throw new Refusal('RATE_LIMITED', { retryAfterMs: reserved, captchaRequired: true });
}

/** Only now is the password known. If too many hashes are waiting, the next sign-in will do. */
async function renewHash({ store }: ApiDependencies, user: User, password: string): Promise<void> {
  if (store.passwords.isCurrent(user.passwordHash)) return;
  const hash = await store.passwords.hash(password).catch(() => undefined);
  if (hash) await store.users.renewHash(user, hash);
}

/**
 * Returns the user whose password this is, and counts a wrong one against the account and the client address.
 * An email with no user takes the same path, and locks the same way.
 *
 * A caller with a `proof` is stopped only by that proof's own count, since a stranger can fill the other two.
 */
export async function checkPassword(
  dependencies: ApiDependencies,
  request: Request,
  { email, password, proof }: { email: string; password: string; proof?: Proof },
): Promise<User> {
  const { store } = dependencies;
  const { wrongPasswords } = dependencies.settings.access;
  const everyones = passwordCount(store.pseudonym(email));
  const own = passwordCount(store.pseudonym(email), proof);

  const ofAddress = proof ? undefined : await reserveForAddress(dependencies, request);
  const reserved = ofAddress ? [ofAddress] : [];
  try {
    const ofAccount = await store.tries.reserve(own, wrongPasswords);
    if (typeof ofAccount === 'number')
      throw new Refusal('ACCOUNT_LOCKED', { retryAfterMs: ofAccount, captchaRequired: true });
    reserved.push(ofAccount);

    const user = await store.users.findByEmail(email);
    if ((await store.passwords.verify(user?.passwordHash, password)) && user) {
      await store.tries.forgive(own);
      // The owner's sign-in must not let in the stranger who caused a lock.
      if (proof) await store.tries.forgiveUnlessLocked(everyones, wrongPasswords);
      await renewHash(dependencies, user, password);
      return user;
    }

    const [failures] = await Promise.all([
      ofAccount.fail(),
      ofAddress ? ofAddress.fail() : store.tries.fail(everyones, wrongPasswords),
    ]);
    const who = { id: user?.id, email };
    await audit(dependencies, request, 'sign-in-failed', who);
    if (failures === wrongPasswords.points) await audit(dependencies, request, 'account-locked', who);
    throw new Refusal('INVALID_CREDENTIALS', { captchaRequired: failures >= CAPTCHA_FROM || undefined });
  } finally {
    await Promise.all(reserved.map((one) => one.release()));
  }
}
