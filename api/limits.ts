import type { Request } from 'express';
import ipaddr from 'ipaddr.js';
import { Refusal } from '../domain/faults.ts';
import type { Limit } from '../store/access/limits.ts';
import type { ApiDependencies } from './context.ts';
import type { LimitName } from './routes/access/settings.ts';

type Stored = Pick<ApiDependencies, 'store'>;

/** One household gets a whole IPv6 /64. Express reads `X-Forwarded-For` only under `TRUST_PROXY`. */
export function networkOf({ ip = '' }: Request): string {
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

async function spend({ store }: Stored, key: string, limit: Limit, onceFor?: string): Promise<void> {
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
