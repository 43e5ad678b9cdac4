import type { Request } from 'express';
import { Refusal } from '../../../domain/faults.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { networkOf } from '../../limits.ts';
import { audit } from './audit.ts';

const CAPTCHA_FROM = 3;

const accountKey = ({ store }: ApiDependencies, email: string): string => `email:${store.pseudonym(email)}`;

export const unlock = (dependencies: ApiDependencies, email: string): Promise<void> =>
  dependencies.store.tries.forgive(accountKey(dependencies, email));

/**
 * Returns the user whose password this is, and counts a wrong one against the account and the client address.
 * An email with no user takes the same path, and locks the same way.
 */
export async function checkPassword(
  dependencies: ApiDependencies,
  request: Request,
  { email, password }: { email: string; password: string },
): Promise<User> {
  const { store } = dependencies;
  const { wrongPasswords, addressFactor } = dependencies.settings.access;

  const ofAddress = await store.tries.reserve(`address:${networkOf(request)}`, {
    ...wrongPasswords,
    points: wrongPasswords.points * addressFactor,
  });
  if (typeof ofAddress === 'number')
    throw new Refusal('RATE_LIMITED', { retryAfterMs: ofAddress, captchaRequired: true });

  const reserved = [ofAddress];
  try {
    const ofAccount = await store.tries.reserve(accountKey(dependencies, email), wrongPasswords);
    if (typeof ofAccount === 'number')
      throw new Refusal('ACCOUNT_LOCKED', { retryAfterMs: ofAccount, captchaRequired: true });
    reserved.push(ofAccount);

    const user = await store.users.findByEmail(email);
    if ((await store.passwords.verify(user?.passwordHash, password)) && user) {
      await unlock(dependencies, email);
      return user;
    }

    const [failures] = await Promise.all([ofAccount.fail(), ofAddress.fail()]);
    const who = { id: user?.id, email };
    await audit(dependencies, request, 'sign-in-failed', who);
    if (failures === wrongPasswords.points) await audit(dependencies, request, 'account-locked', who);
    throw new Refusal('INVALID_CREDENTIALS', { captchaRequired: failures >= CAPTCHA_FROM || undefined });
  } finally {
    await Promise.all(reserved.map((one) => one.release()));
  }
}
