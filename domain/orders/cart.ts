import { isComplete } from '../account/address-change.ts';
import type { IdCheck } from '../account/id-check.ts';
import { isBilledInYen, isLive, type BillingStanding } from '../billing.ts';
import { promoProblem } from '../billing/promotions.ts';
import { planTypeOf, type BillingCycle, type Product, type ProductKind } from '../catalog.ts';
import type { ErrorCode } from '../errors.ts';
import { Refusal } from '../faults.ts';
import { itemsOf, refuse, type CartItem } from './cart-items.ts';
import type { Cart } from './input.ts';

/** Everything that decides whether a cart may be ordered. */
export interface CartFacts {
  catalog: Product[];
  /** What the customer's services are. */
  kinds: ProductKind[];
  today: string;
  standing: BillingStanding;
  eligibility?: string;
  hasOpenInternetOrder: boolean;
  /** Only for a type of order that needs a verified ID. */
  idCheck?: IdCheck;
}

export const QUOTE_REFUSALS: ErrorCode[] = [
  'CLIENT_CLOSED',
  'ACCOUNT_CONFLICT',
  'NOT_ELIGIBLE',
  'INTERNET_ALREADY_ORDERED',
  'UNKNOWN_SKU',
  'INVALID_CART',
  'INVALID_PROMO_CODE',
  'CLIENT_NOT_IN_YEN',
];

const READINESS_REFUSALS: ErrorCode[] = ['PAYMENT_METHOD_MISSING', 'ADDRESS_INCOMPLETE', 'ID_NOT_VERIFIED'];

export const CART_REFUSALS: ErrorCode[] = [...QUOTE_REFUSALS, ...READINESS_REFUSALS];

/** The items of a cart that may be ordered now, or a refusal. */
export const checkCart = (cart: Cart, facts: CartFacts): CartItem[] => judge(cart, facts, checkReadiness);

/** The items of a cart that could be ordered once the customer is ready, or a refusal. */
export const quoteCart = (cart: Cart, facts: CartFacts): CartItem[] => judge(cart, facts);

function judge(cart: Cart, facts: CartFacts, checkReady?: typeof checkReadiness): CartItem[] {
  if (facts.standing.isClosed) throw new Refusal('CLIENT_CLOSED');
  const { plan, items } = itemsOf(cart, facts.catalog, facts.today);
  if (!isBilledInYen(facts.standing)) throw new Refusal('CLIENT_NOT_IN_YEN');
  checkReady?.(cart, facts);
  checkPlan(plan, facts);
  checkPromoCode(items, facts);
  return items;
}

/** What the customer can still supply at the checkout. None of it changes a price. */
function checkReadiness({ orderType, configurations }: Cart, { standing, idCheck }: CartFacts): void {
  if (!standing.hasPayMethod) throw new Refusal('PAYMENT_METHOD_MISSING');
  const needsAddress = orderType === 'Internet' || configurations.simType === 'Physical SIM';
  if (needsAddress && !isComplete(standing.address)) throw new Refusal('ADDRESS_INCOMPLETE');
  if (idCheck && idCheck.status !== 'verified') throw new Refusal('ID_NOT_VERIFIED');
}

export function totalsOf(
  items: { billingCycle?: string; price: number; quantity: number }[],
): Record<'monthlyTotal' | 'oneTimeTotal', number> {
  const totalOf = (cycle: BillingCycle): number =>
    items
      .filter(({ billingCycle }) => billingCycle === cycle)
      .reduce((sum, { price, quantity }) => sum + price * quantity, 0);
  return { monthlyTotal: totalOf('Monthly'), oneTimeTotal: totalOf('Onetime') };
}

function checkPromoCode(products: Product[], { standing: { promo }, today }: CartFacts): void {
  const productIds = products.map(({ whmcsProductId }) => whmcsProductId);
  const problem = promo && promoProblem(promo, productIds, today);
  if (problem) throw new Refusal('INVALID_PROMO_CODE', { detail: problem, fields: { promoCode: problem } });
}

export const hasActiveSim = (services: BillingStanding['services'], catalog: ProductKind[]): boolean =>
  services.some((service) => service.status === 'Active' && planTypeOf(service, catalog) === 'SIM');

function checkPlan(plan: Product, { kinds, standing, eligibility, hasOpenInternetOrder }: CartFacts): void {
  if (plan.hasFamilyDiscount && !hasActiveSim(standing.services, kinds)) {
    throw refuse('NOT_ELIGIBLE', 'A family plan needs an active SIM');
  }
  if (plan.orderType !== 'Internet') return;
  if (!eligibility || plan.offeringType !== eligibility) {
    throw refuse('NOT_ELIGIBLE', `${plan.sku} is not available at your address`);
  }
  const hasInternet = standing.services.some(
    (service) => isLive(service) && planTypeOf(service, kinds) === 'Internet',
  );
  if (hasInternet || hasOpenInternetOrder) throw new Refusal('INTERNET_ALREADY_ORDERED');
}
