// When a line that Kaitsu did not activate may be entered in the registry. There are three checks, the cheapest
// first: what the service says, what Freebit and the registry show, and whether any other plan names the number.
import { isLive, type Service } from '../billing.ts';
import { classify, hasAddOnName, isOneTime, productOf, type ProductKind } from '../catalog.ts';
import { notedSim, numbersNamedBy } from './copies.ts';
import type { Line } from './line.ts';
import { ENDED_STATUSES } from './operation.ts';
import { hasSim, isSameSim, type Ownership, type Sim } from './ownership.ts';

/** Why a service does not get the line that it names. */
export type Obstacle =
  /** It is no SIM plan, names no number, or is neither billed nor terminated. */
  | 'no-line'
  | 'several-numbers'
  /** Freebit has no such line, or shows it as ended. */
  | 'ended'
  /** Freebit shows the line as neither live nor ended. */
  | 'not-live'
  /** The registry has another owner, or an Order has claimed the number. */
  | 'owned'
  /** The service has lost this number, and the line is not the one that it had. */
  | 'former-owner'
  /** Another billed plan names the number. */
  | 'contested';

/** A service that may own the number that it names. */
export interface Candidate {
  msisdn: string;
  serviceId: number;
  clientId: number;
  isBilled: boolean;
  notedSim: Sim;
}

/** A candidate that Freebit and the registry bear out. */
export interface Adoption extends Candidate {
  line: Line;
  /** The same client's service that has the line, and must no longer be billed. */
  replaces?: Ownership;
}

/**
 * An add-on never stands for the line. The group of a product that neither Salesforce nor the settings know
 * proves little, so any such product counts unless it is a one-time fee, or its name says that it is an extra.
 */
export function canOwnLine(service: Service, catalog: ProductKind[]): boolean {
  if (!productOf(service, catalog) && !service.configuredType)
    return !hasAddOnName(service) && !isOneTime(service);
  const { type, isPlan } = classify(service, catalog);
  return isPlan && type === 'SIM';
}

/** For a service with no current line. `former` is the last that it had. */
export function candidateOf(
  service: Service,
  former: Ownership | undefined,
  catalog: ProductKind[],
): Candidate | Obstacle {
  const isBilled = isLive(service);
  const named = numbersNamedBy(service);
  const [msisdn, another] = former && (!isBilled || named.length === 0) ? [former.msisdn] : named;
  if (!msisdn || !canOwnLine(service, catalog)) return 'no-line';
  if (!isBilled && !ENDED_STATUSES.includes(service.status)) return 'no-line';
  if (another) return 'several-numbers';
  return { msisdn, serviceId: service.id, clientId: service.clientId, isBilled, notedSim: notedSim(service) };
}

export interface LineEvidence {
  line?: Line;
  /** The number's current owner. */
  owner?: Ownership;
  /** The candidate's own last hold on this number. */
  former?: Ownership;
}

/** A line comes back to a former owner only on the SIM that it had. */
function isFormerOwner({ notedSim }: Candidate, line: Line, former?: Ownership): boolean {
  if (!former) return isSameSim(notedSim, line) === false;
  return former.endReason !== 'line-ended' || !isSameSim(hasSim(former) ? former : notedSim, line);
}

export function adoptionOf(candidate: Candidate, { line, owner, former }: LineEvidence): Adoption | Obstacle {
  if (!line || line.state === 'cancelled') return 'ended';
  if (line.state !== 'active') return 'not-live';
  if (isFormerOwner(candidate, line, former)) return 'former-owner';
  const maySucceed =
    candidate.isBilled && owner?.serviceId !== undefined && owner.clientId === candidate.clientId;
  if (owner && !maySucceed) return 'owned';
  return { ...candidate, line, replaces: owner };
}

/** The other billed services that stand in the way. An adoption needs none in all of WHMCS. */
export const rivalsOf = (
  { msisdn, serviceId, replaces }: Pick<Adoption, 'msisdn' | 'serviceId' | 'replaces'>,
  services: Service[],
  catalog: ProductKind[],
): Service[] =>
  services
    .filter((other) => other.id !== serviceId && isLive(other))
    .filter(
      (other) =>
        other.id === replaces?.serviceId ||
        (numbersNamedBy(other).includes(msisdn) && canOwnLine(other, catalog)),
    );
