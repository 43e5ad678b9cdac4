import { isLive, type Service } from '../billing.ts';
import type { ProductKind } from '../catalog.ts';
import { candidateOf } from './adoption.ts';
import { isCurrent, type Ownership } from './ownership.ts';

/**
 * The number to show beside a service: its line's, or once it has ended, the last that it had. Until a line is
 * adopted, it is the one that the service names, unless another owns that. Of a service's `ownerships`, the newest is first.
 */
export function shownNumber(
  service: Service,
  ownerships: Ownership[],
  catalog: ProductKind[],
): string | undefined {
  const own = ownerships.find(({ serviceId }) => serviceId === service.id);
  if (own) return !own.endReason || !isLive(service) ? own.msisdn : undefined;
  const candidate = candidateOf(service, undefined, catalog);
  if (typeof candidate === 'string') return undefined;
  const isOwned = ownerships.some((other) => other.msisdn === candidate.msisdn && isCurrent(other));
  return isOwned ? undefined : candidate.msisdn;
}
