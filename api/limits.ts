import type { Request } from 'express';
import { Refusal } from '../domain/faults.ts';
import { readToll } from '../providers/salesforce/read-toll.ts';
import type { Limit } from '../store/access/limits.ts';
import { networkOf } from './client-address.ts';
import type { ApiDependencies } from './context.ts';
import type { LimitName } from './routes/access/settings.ts';

type Stored = Pick<ApiDependencies, 'store'>;

export async function spend({ store }: Stored, key: string, limit: Limit, onceFor?: string): Promise<void> {
  const retryAfterMs = await store.limits.spend(key, limit, onceFor);
  if (retryAfterMs) throw new Refusal('RATE_LIMITED', { retryAfterMs });
}

/** Refuses a client address that has used up its allowance for `name`. Also rejects if Redis is away. */
export const limitByAddress = (
  dependencies: Stored,
  request: Request,
  name: string,
  limit: Limit,
  onceFor?: string,
): Promise<void> => spend(dependencies, `${name}:address:${networkOf(request)}`, limit, onceFor);

/** Charges an email's allowance, and the larger one of the client address, which customers share. */
export async function limitByEmail(
  dependencies: ApiDependencies,
  request: Request,
  name: LimitName,
  email: string,
  onceFor?: string,
): Promise<void> {
  const { limits, addressFactor } = dependencies.settings.access;
  const limit = limits[name];
  await limitByAddress(
    dependencies,
    request,
    name,
    { ...limit, points: limit.points * addressFactor },
    onceFor,
  );
  await spend(dependencies, `${name}:email:${dependencies.store.pseudonym(email)}`, limit, onceFor);
}

/**
 * Does `work` within a user's two allowances. Any request but a `GET` is costly, and a `GET` becomes so when it
 * queries Salesforce, so no route has to say which it is.
 */
export async function limitByUser<T>(
  dependencies: ApiDependencies,
  request: Request,
  userId: string,
  work: () => Promise<T>,
): Promise<T> {
  const { requests, costly } = dependencies.settings.userLimits;
  let charged: Promise<void> | undefined;
  const chargeAsCostly = () => (charged ??= spend(dependencies, `costly:user:${userId}`, costly));

  await spend(dependencies, `requests:user:${userId}`, requests);
  if (!['GET', 'HEAD'].includes(request.method)) await chargeAsCostly();
  return readToll.run(chargeAsCostly, work);
}
