// WHMCS holds a plan, its add-ons and its instalments as separate services, with no link between them.
import { isLive, type Service } from '../billing.ts';
import { classify, hasAddOnName, productOf, type OrderType, type Product } from '../catalog.ts';
import { orderKeyOf } from '../ids.ts';
import { numbersNamedBy } from '../lines/copies.ts';
import type { Ownership } from '../lines/ownership.ts';
import { addMonths } from './periods.ts';

export const isRecurring = (service: Service): boolean => isLive(service) && service.recurringSen > 0;

export const isInstalment = (
  product: Partial<Pick<Product, 'itemClass' | 'billingCycle' | 'instalmentCount'>>,
): boolean =>
  product.billingCycle === 'Monthly' && (product.itemClass === 'Installation' || !!product.instalmentCount);

/** An option that was added after the order has its plan's id in its `domain`. */
export const optionDomainPrefix = (planId: number): string => `line-${planId}-`;

export function isAddOn(service: Service, catalog: Product[]): boolean {
  const product = productOf(service, catalog);
  if (product) return product.itemClass === 'Add-on' && !isInstalment(product);
  return service.configuredType ? service.configuredType === 'Add-on' : hasAddOnName(service);
}

/** A product that the catalog does not know is taken for a plan, unless its name says otherwise. */
export function isPlan(service: Service, catalog: Product[]): boolean {
  const product = productOf(service, catalog);
  return product ? product.itemClass === 'Service' : service.recurringSen > 0 && !isAddOn(service, catalog);
}

/** A line's number says more than the group of a product that neither the catalog nor the settings know. */
export function typeOf(service: Service, catalog: Product[]): OrderType | undefined {
  const isKnown =
    productOf(service, catalog) !== undefined || (service.configuredType ?? 'Add-on') !== 'Add-on';
  return !isKnown && numbersNamedBy(service).length > 0 ? 'SIM' : classify(service, catalog).type;
}

/** What a client has. */
export interface Holdings {
  services: Service[];
  catalog: Product[];
  /** Of each number that one of the services has had: the current ones, then the newest. */
  ownerships: Ownership[];
}

type Link = (addOn: Service, plan: Service, ownerships: Ownership[]) => boolean;

/** Leaves out the holds that staff have overruled. */
const holdsOn = (number: string, ownerships: Ownership[]): Ownership[] =>
  ownerships.filter(({ msisdn, endReason }) => msisdn === number && endReason !== 'reassigned');

/** The add-on came with a service whose line has gone to this plan, as when staff replace a deleted one. */
const followsLine: Link = (addOn, plan, ownerships) => {
  const lost = ownerships.find(
    ({ serviceId, sfOrderId }) =>
      serviceId !== undefined &&
      (addOn.domain.startsWith(optionDomainPrefix(serviceId)) ||
        (sfOrderId !== undefined && sfOrderId.toLowerCase() === orderKeyOf(addOn))),
  );
  if (lost?.endReason !== 'reassigned') return false;
  return holdsOn(lost.msisdn, ownerships).findLast(({ id }) => id > lost.id)?.serviceId === plan.id;
};

const namesLine: Link = (addOn, plan, ownerships) =>
  numbersNamedBy(addOn).some((number) => holdsOn(number, ownerships)[0]?.serviceId === plan.id);

/** The surest first. */
const LINKS: Link[] = [
  followsLine,
  ({ domain }, { id }) => domain.startsWith(optionDomainPrefix(id)),
  ({ domain }, plan) => domain !== '' && domain === plan.domain,
  namesLine,
  (addOn, plan) => numbersNamedBy(addOn).some((number) => numbersNamedBy(plan).includes(number)),
  ({ orderId }, plan) => orderId > 0 && orderId === plan.orderId,
];

/** The live plans that an add-on can belong to. With none, it has outlived its plan. */
export function plansOf(addOn: Service, { services, catalog, ownerships }: Holdings): Service[] {
  const type = typeOf(addOn, catalog);
  const plans = services.filter(
    (service) => isPlan(service, catalog) && (!type || (typeOf(service, catalog) ?? type) === type),
  );
  // A home has one Internet plan, so its add-ons stay when staff replace that.
  const links = type === 'Internet' ? [] : LINKS;
  const linked = links
    .map((link) => plans.filter((plan) => link(addOn, plan, ownerships)))
    .find(({ length }) => length > 0);
  return (linked ?? plans).filter(isLive);
}

/** A SIM Order has one plan, so whatever else it made is an extra, though the catalog may have dropped it since. */
const cameWithLine = (service: Service, plan: Service): boolean =>
  service.domain.endsWith('.invalid') &&
  service.domain === plan.domain &&
  numbersNamedBy(plan).length > 0 &&
  numbersNamedBy(service).length === 0;

/** The billed add-ons that can be only this plan's, whether it is live or has just ended. */
export function addOnsOf(plan: Service, holdings: Holdings): Service[] {
  const { services, catalog } = holdings;
  const withPlanLive = [{ ...plan, status: 'Active' }, ...services.filter(({ id }) => id !== plan.id)];
  function isOwn(service: Service): boolean {
    if (!isAddOn(service, catalog)) return !productOf(service, catalog) && cameWithLine(service, plan);
    const [only, another] = plansOf(service, { ...holdings, services: withPlanLive });
    return only?.id === plan.id && !another;
  }
  return services.filter((service) => service.id !== plan.id && isRecurring(service) && isOwn(service));
}

/** The services that a change to a plan can end or reprice. */
export const dependentServices = (services: Service[], catalog: Product[]): Service[] =>
  services.filter((service) => isAddOn(service, catalog) || productOf(service, catalog)?.hasFamilyDiscount);

const monthNumber = (date: string): number => Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7));

/** The day after the last instalment's month, once that is paid. The due date moves on with each payment. */
export function instalmentsEnd(service: Service, catalog: Product[]): string | undefined {
  const { registeredOn, nextDueDate } = service;
  const count = productOf(service, catalog)?.instalmentCount;
  if (!count || !isRecurring(service) || !registeredOn || !nextDueDate) return undefined;
  const left = count - (monthNumber(nextDueDate) - monthNumber(registeredOn));
  return left <= 0 ? addMonths(nextDueDate, left) : undefined;
}
