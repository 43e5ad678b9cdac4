// What each event does to a service's monthly price.
import { isLive, type Service } from '../billing.ts';
import { productOf, type Product } from '../catalog.ts';
import { isPlan, typeOf } from './add-ons.ts';
import { sumShares, ZERO, type Sen } from './money.ts';
import type { PriceChange } from './price-change.ts';
import { billedPrice, type Tax } from './tax.ts';

/** A product at its price in the price book. */
export interface Offer {
  whmcsProductId: number;
  name: string;
  bookPrice: number;
}

export const offerOf = ({ whmcsProductId, name, price }: Product): Offer | undefined =>
  whmcsProductId ? { whmcsProductId, name, bookPrice: price } : undefined;

export const startOf = (service: Service, from: string, listPrice?: Sen): PriceChange => ({
  serviceId: service.id,
  kind: 'start',
  from,
  priceBefore: service.recurringSen,
  price: service.recurringSen,
  productId: service.productId,
  listPrice,
  reason: `${service.productName}, billed by the day from ${from}`,
});

/** `from` is the first day that is not owed. */
export const endOf = (service: Service, from: string): PriceChange => ({
  ...startOf(service, from),
  kind: 'end',
  price: ZERO,
  reason: `End of ${service.productName}`,
});

export const restorationOf = (service: Service, end: PriceChange, today: string): PriceChange => ({
  ...startOf(service, today > end.from ? today : end.from),
  kind: 'restore',
  reason: `${service.productName} goes on`,
});

export const additionOf = (service: Service, from: string, listPrice: Sen): PriceChange => ({
  ...startOf(service, from, listPrice),
  kind: 'change',
  priceBefore: ZERO,
  reason: `${service.productName} added`,
});

export interface Repricing {
  service: Service;
  to: Offer;
  from: string;
  tax: Tax;
  /** The service's earlier changes, oldest first. */
  history: PriceChange[];
  /** Of the product that the service is on, if the catalog has it. */
  bookPriceBefore?: number;
}

/** The list price at which Kaitsu sold the service its product. The price book may have moved since. */
export const soldAt = ({ id, productId }: Service, history: PriceChange[]): Sen | undefined =>
  history.findLast((change) => change.serviceId === id && change.productId === productId && change.listPrice)
    ?.listPrice;

/** A move to another plan. A discount keeps its percentage, rounded in the customer's favour. */
export function repricingOf({ service, to, from, tax, history, bookPriceBefore }: Repricing): PriceChange {
  const { recurringSen: priceBefore } = service;
  const listPrice = billedPrice(to.bookPrice, tax);
  const isMoved = service.productId === to.whmcsProductId;
  const listBefore =
    soldAt(service, history) ?? (isMoved ? listPrice : billedPrice(bookPriceBefore ?? 0, tax));
  const last = history.findLast(({ serviceId }) => serviceId === service.id);
  const discount =
    (last?.price === priceBefore ? last.discount : undefined) ??
    (priceBefore < listBefore ? { price: priceBefore, listPrice: listBefore } : undefined);
  const price = discount
    ? sumShares([{ amount: listPrice, part: discount.price, whole: discount.listPrice }], 'down')
    : listPrice;
  const reason = `Change from ${service.productName} to ${to.name}`;
  return {
    ...startOf(service, from, listPrice),
    kind: 'change',
    price,
    discount,
    productId: to.whmcsProductId,
    reason,
  };
}

/**
 * A client's family plans, oldest first, if it has no SIM plan at the full price. One whose order is still under way
 * is left out, since that order is checked and settled at the price that was shown.
 */
export function familyPlansAlone(services: Service[], catalog: Product[]): Service[] {
  const plans = services
    .filter((service) => isLive(service) && isPlan(service, catalog))
    .filter((service) => typeOf(service, catalog) === 'SIM')
    .sort((a, b) => a.id - b.id);
  const hasMainLine = plans.some((plan) => !productOf(plan, catalog)?.hasFamilyDiscount);
  return hasMainLine ? [] : plans.filter(({ status }) => status !== 'Pending');
}

/** The same plan without the family discount. */
export function ordinaryPlanFor(family: Product, catalog: Product[]): Offer | undefined {
  const alike = catalog.filter(
    ({ itemClass, planCode, planType, hasFamilyDiscount }) =>
      itemClass === 'Service' &&
      planCode === family.planCode &&
      planType === family.planType &&
      !hasFamilyDiscount,
  );
  const plan = alike.find(({ orderable }) => orderable) ?? alike[0];
  return plan && offerOf(plan);
}
