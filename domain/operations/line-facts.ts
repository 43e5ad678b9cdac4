// How a customer's services, the registry and Freebit's lines fit together.
import { isLive, type Service } from '../billing.ts';
import {
  adoptionOf,
  candidateOf,
  canOwnLine,
  rivalsOf,
  type Adoption,
  type Obstacle,
} from '../lines/adoption.ts';
import { numbersNamedBy } from '../lines/copies.ts';
import { isCurrent, type Ownership } from '../lines/ownership.ts';
import { allServices, servicesOfOrder, type CustomerFacts } from './facts.ts';

export const latestOf = (msisdn: string, { ownerships }: CustomerFacts): Ownership | undefined =>
  ownerships.find((row) => row.msisdn === msisdn);

export const ownerOf = (msisdn: string, { ownerships }: CustomerFacts): Ownership | undefined =>
  ownerships.find((row) => row.msisdn === msisdn && isCurrent(row));

export const holdOf = (
  serviceId: number,
  msisdn: string,
  { ownerships }: CustomerFacts,
): Ownership | undefined => ownerships.find((row) => row.serviceId === serviceId && row.msisdn === msisdn);

const lastLineOf = ({ id }: Service, { ownerships }: CustomerFacts): Ownership | undefined =>
  ownerships.find(({ serviceId }) => serviceId === id);

export const serviceOf = (serviceId: number | undefined, facts: CustomerFacts): Service | undefined =>
  allServices(facts).find(({ id }) => id === serviceId);

/** A line in a state that Kaitsu does not know, such as suspended, still costs money. */
export function isLineLive(msisdn: string, { lines }: CustomerFacts): boolean {
  const line = lines.get(msisdn);
  return !!line && line.state !== 'cancelled';
}

export interface BilledPlan {
  service: Service;
  msisdn?: string;
  /** Whether it has its line, can adopt it, or why not. */
  verdict: 'owner' | 'not-read' | Adoption | Obstacle;
  /** The other services that own or name its number. */
  rivalIds?: number[];
}

function judgePlan(service: Service, facts: CustomerFacts): BilledPlan {
  const last = lastLineOf(service, facts);
  if (last && !last.endReason) {
    const { msisdn } = last;
    return { service, msisdn, verdict: facts.lines.get(msisdn) === null ? 'ended' : 'owner' };
  }
  const candidate = candidateOf(service, last, facts.productKinds);
  if (typeof candidate === 'string') return { service, verdict: candidate };

  const { msisdn } = candidate;
  const line = facts.lines.get(msisdn);
  if (line === undefined) return { service, msisdn, verdict: 'not-read' };
  const owner = ownerOf(msisdn, facts);
  const former = holdOf(service.id, msisdn, facts);
  const verdict = adoptionOf(candidate, { line: line ?? undefined, owner, former });
  // An owner's service that the lists lack may be newer than they are, so it is never replaced.
  if (verdict === 'owned' || (typeof verdict !== 'string' && owner && !serviceOf(owner.serviceId, facts)))
    return { service, msisdn, verdict: 'contested', rivalIds: owner?.serviceId ? [owner.serviceId] : [] };
  if (typeof verdict === 'string') return { service, msisdn, verdict };

  const rivalIds = rivalsOf(verdict, allServices(facts), facts.productKinds).map(({ id }) => id);
  return { service, msisdn, verdict: rivalIds.length > 0 ? 'contested' : verdict, rivalIds };
}

/** The customer's billed services, each with what it has to do with a line. */
export const billedPlans = (facts: CustomerFacts): BilledPlan[] =>
  facts.services.filter(isLive).map((service) => judgePlan(service, facts));

export const adoptionsIn = (facts: CustomerFacts): Adoption[] =>
  billedPlans(facts).flatMap(({ verdict }) => (typeof verdict === 'string' ? [] : [verdict]));

/** A number that is, or was, the customer's. */
export type HeldNumber = Pick<Ownership, 'msisdn' | 'serviceId' | 'sfOrderId'>;

/** What the registry gives or gave the customer, and what its unbilled plans name, unless another customer has it now. */
export function heldNumbers(facts: CustomerFacts): HeldNumber[] {
  // A line moves with its service. Until it has one, it is its Order's.
  const isOwn = ({ serviceId, clientId, sfOrderId }: Ownership): boolean =>
    serviceId === undefined
      ? facts.orders.some(({ id }) => id === sfOrderId)
      : (serviceOf(serviceId, facts)?.clientId ?? clientId) === facts.clientId;
  const named = facts.services
    .filter((service) => !isLive(service) && canOwnLine(service, facts.productKinds))
    .flatMap((service) => numbersNamedBy(service).map((msisdn) => ({ msisdn, serviceId: service.id })));
  const byNumber = new Map<string, HeldNumber>();
  for (const held of [...facts.ownerships.filter(isOwn), ...named]) {
    const owner = ownerOf(held.msisdn, facts);
    if (!byNumber.has(held.msisdn) && (!owner || owner === held)) byNumber.set(held.msisdn, held);
  }
  return [...byNumber.values()];
}

/** Whether the number's owner is billed or, where it has none, any plan that names it. */
export function isNumberBilled(msisdn: string, facts: CustomerFacts): boolean {
  const owner = ownerOf(msisdn, facts);
  return allServices(facts)
    .filter(isLive)
    .some((service) =>
      owner
        ? service.id === owner.serviceId
        : !isCurrent(lastLineOf(service, facts)) &&
          (lastLineOf(service, facts)?.msisdn === msisdn ||
            (canOwnLine(service, facts.productKinds) && numbersNamedBy(service).includes(msisdn))),
    );
}

export const unbilledNumbers = (facts: CustomerFacts): HeldNumber[] =>
  heldNumbers(facts).filter(({ msisdn }) => isLineLive(msisdn, facts) && !isNumberBilled(msisdn, facts));

/** A line whose end has been seen is read again only if it is billed, or if `isInDoubt` says so. */
export function numbersToRead(facts: CustomerFacts, isInDoubt: (held: HeldNumber) => boolean): string[] {
  const held = heldNumbers(facts)
    .filter((each) => latestOf(each.msisdn, facts)?.endReason !== 'line-ended' || isInDoubt(each))
    .map(({ msisdn }) => msisdn);
  const billed = billedPlans(facts).flatMap(({ msisdn }) => msisdn ?? []);
  return [...new Set([...held, ...billed])];
}

/** Whether a service that only a list of all WHMCS would show could change what is found. */
export const needsAllServices = (facts: CustomerFacts): boolean =>
  [...facts.lines.keys()].some((msisdn) => isLineLive(msisdn, facts) && !ownerOf(msisdn, facts)) ||
  adoptionsIn(facts).length > 0 ||
  facts.orders.some((order) => order.whmcsOrderId && servicesOfOrder(order, facts).length === 0);
