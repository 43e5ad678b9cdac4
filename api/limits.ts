import type { Request } from 'express';
import ipaddr from 'ipaddr.js';
import { Refusal } from '../domain/faults.ts';
import type { Limit } from '../store/access/limits.ts';
import type { ApiDependencies } from './context.ts';

type Stored = Pick<ApiDependencies, 'store'>;

/** One household gets a whole IPv6 /64. Express reads `X-Forwarded-For` only under `TRUST_PROXY`. */
function networkOf({ ip = '' }: Request): string {
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

async function spend({ store }: Stored, key: string, limit: Limit): Promise<void> {
  const retryAfterMs = await store.limits.spend(key, limit);
  if (retryAfterMs) throw new Refusal('RATE_LIMITED', { retryAfterMs });
}

/** Refuses a client address that has used up its allowance for `name`. Also rejects if Redis is away. */
export const limitByAddress = (
  dependencies: Stored,
  request: Request,
  name: string,
  limit: Limit,
): Promise<void> => spend(dependencies, `${name}:address:${networkOf(request)}`, limit);
