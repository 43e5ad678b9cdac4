// What staff's edits and the passing months leave for Kaitsu to settle.
import { isLive, type Service } from '../billing.ts';
import { ENDED_STATUSES } from '../lines/operation.ts';
import { endSeenAt } from '../lines/ownership.ts';
import { addOnsOf, instalmentsEnd, isAddOn, isPlan, isRecurring, type Holdings } from './add-ons.ts';
import { endOf } from './price-changes.ts';
import type { PriceChange, RecordedChange } from './price-change.ts';

export interface UpkeepFacts extends Holdings {
  /** Of the services, oldest first. */
  priceChanges: RecordedChange[];
}

export const lastChangeOf = ({ id }: Pick<Service, 'id'>, changes: PriceChange[]): PriceChange | undefined =>
  changes.findLast(({ serviceId }) => serviceId === id);

/** The plans and add-ons that Kaitsu has not met before. It settles the end only of one that it has seen billed. */
export const newlySeenServices = ({ services, catalog, priceChanges }: UpkeepFacts): Service[] =>
  services.filter(
    (service) =>
      isRecurring(service) &&
      service.status !== 'Pending' &&
      (isPlan(service, catalog) || isAddOn(service, catalog)) &&
      !lastChangeOf(service, priceChanges),
  );

const isUnsettled = (service: Service, changes: PriceChange[]): boolean =>
  (lastChangeOf(service, changes)?.kind ?? 'end') !== 'end';

const isEndedByStaff = (service: Service, changes: PriceChange[]): boolean =>
  ENDED_STATUSES.includes(service.status) && isUnsettled(service, changes);

/** The add-ons whose billing ends with a plan's: the billed ones, and those that staff have just ended too. */
export function addOnsToEnd(
  plan: Service,
  { services, catalog, priceChanges, ownerships }: UpkeepFacts,
): Service[] {
  const asBefore = services.map((service) =>
    isAddOn(service, catalog) && isEndedByStaff(service, priceChanges)
      ? { ...service, status: 'Active' }
      : service,
  );
  return addOnsOf(plan, { services: asBefore, catalog, ownerships });
}

/** Those whose plan goes on. The others are settled with their plan. */
export function addOnsEndedByStaff(facts: UpkeepFacts): Service[] {
  const { services, catalog, priceChanges, ownerships } = facts;
  const hasLostLine = ({ id }: Service): boolean =>
    endSeenAt(ownerships.find(({ serviceId }) => serviceId === id)) !== undefined;
  const withPlan = services
    .filter((plan) => isPlan(plan, catalog) && isUnsettled(plan, priceChanges))
    .filter((plan) => ENDED_STATUSES.includes(plan.status) || hasLostLine(plan))
    .flatMap((plan) => addOnsToEnd(plan, facts).map(({ id }) => id));
  return services.filter(
    (service) =>
      isAddOn(service, catalog) && isEndedByStaff(service, priceChanges) && !withPlan.includes(service.id),
  );
}

/** A plan that still has its line is settled when the line ends, and one whose line has another service is staff's. */
export const plansEndedByStaff = ({ services, catalog, priceChanges, ownerships }: UpkeepFacts): Service[] =>
  services.filter((service) => {
    const line = ownerships.find(({ serviceId }) => serviceId === service.id);
    return (
      isPlan(service, catalog) &&
      isEndedByStaff(service, priceChanges) &&
      (!line || (line.endReason !== undefined && line.endReason !== 'reassigned'))
    );
  });

/** Services that staff have made live again after their end was settled. */
export const restoredServices = ({
  services,
  catalog,
  priceChanges,
}: UpkeepFacts): { service: Service; end: PriceChange }[] =>
  services.flatMap((service) => {
    const end = lastChangeOf(service, priceChanges);
    return end?.kind === 'end' && isLive(service) && !instalmentsEnd(service, catalog)
      ? { service, end }
      : [];
  });

export const finishedInstalments = ({ services, catalog }: UpkeepFacts): PriceChange[] =>
  services.flatMap((service) => {
    const end = instalmentsEnd(service, catalog);
    return end ? [endOf(service, end)] : [];
  });

/** Starts the key of each event that concerns this service and is no change of a line. */
export const upkeepKey = (serviceId: number): string => `service-${serviceId}.`;

/** What a run that was terminated has recorded and not booked: for each event, the service that it is about. */
export const unfinishedUpkeep = (priceChanges: RecordedChange[]): RecordedChange[] =>
  priceChanges.filter(({ key, serviceId, isBooked }) => !isBooked && key.startsWith(upkeepKey(serviceId)));

export const servicesNeedingUpkeep = (facts: UpkeepFacts): number[] => [
  ...[...plansEndedByStaff(facts), ...addOnsEndedByStaff(facts)].map(({ id }) => id),
  ...[
    ...restoredServices(facts).map(({ end }) => end),
    ...finishedInstalments(facts),
    ...unfinishedUpkeep(facts.priceChanges),
  ].map(({ serviceId }) => serviceId),
];
