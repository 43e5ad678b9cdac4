import { isBilledInYen, isLive, type BillingStanding } from '../billing.ts';
import { promoProblem } from '../billing/promotions.ts';
import { isValidOn, planTypeOf, type BillingCycle, type Product, type ProductKind } from '../catalog.ts';
import type { ErrorCode } from '../errors.ts';
import { Refusal } from '../faults.ts';
import type { Cart } from './input.ts';
import { checkSimCart } from './sim-order.ts';

/** Everything that decides whether a cart may be ordered. */
export interface CartFacts {
  catalog: Product[];
  /** What the customer's services are. */
  kinds: ProductKind[];
  today: string;
  standing: BillingStanding;
  eligibility?: string;
  hasOpenInternetOrder: boolean;
}

export const CART_REFUSALS: ErrorCode[] = [
  'CLIENT_CLOSED',
  'PAYMENT_METHOD_MISSING',
  'NOT_ELIGIBLE',
  'INTERNET_ALREADY_ORDERED',
  'UNKNOWN_SKU',
  'INVALID_CART',
  'INVALID_PROMO_CODE',
  'CLIENT_NOT_IN_YEN',
];

const refuse = (code: ErrorCode, problem: string): Refusal =>
  new Refusal(code, { detail: problem, fields: { skus: problem } });

/** The products that a cart becomes, or a refusal. */
export function checkCart(cart: Cart, facts: CartFacts): Product[] {
  if (facts.standing.isClosed) throw new Refusal('CLIENT_CLOSED');
  const onSale = facts.catalog.filter((product) => isValidOn(facts.today, product));
  const chosen = [...new Set(cart.skus)].map((sku) => findOrderable(sku, onSale));
  const plan = solePlan(cart, chosen);
  const products = withCompanions([...chosen, ...activationFee(plan, chosen, onSale)], onSale);
  solePlan(cart, products);
  checkExclusions(products);
  checkSimCart(cart, products);
  checkCustomer(plan, facts);
  checkPromoCode(products, facts);
  return products;
}

export const totalOf = (cycle: BillingCycle, products: Product[]): number =>
  products.filter(({ billingCycle }) => billingCycle === cycle).reduce((sum, { price }) => sum + price, 0);

function findOrderable(sku: string, onSale: Product[]): Product {
  const product = onSale.find((candidate) => candidate.sku === sku && candidate.orderable);
  if (!product) throw refuse('UNKNOWN_SKU', `${sku} cannot be ordered`);
  return product;
}

function solePlan({ orderType }: Cart, products: Product[]): Product {
  const stranger = products.find((product) => product.orderType !== orderType);
  if (stranger) throw refuse('INVALID_CART', `${stranger.sku} is not for an order of type ${orderType}`);
  const [plan, ...others] = products.filter(({ itemClass }) => itemClass === 'Service');
  if (!plan || others.length > 0) throw refuse('INVALID_CART', 'An order needs exactly one plan');
  return plan;
}

function activationFee(plan: Product, chosen: Product[], onSale: Product[]): Product[] {
  const fees = onSale.filter(
    ({ itemClass, orderType }) => itemClass === 'Activation' && orderType === plan.orderType,
  );
  const regional = fees.filter(({ region }) => region === plan.region);
  const fitting = regional.length > 0 ? regional : fees.filter(({ region }) => !region);
  const fee =
    fitting.find(({ autoAdd }) => autoAdd) ?? fitting.find(({ isDefault }) => isDefault) ?? fitting[0];
  const other = chosen.find((product) => product.itemClass === 'Activation' && product !== fee);
  if (other) throw refuse('INVALID_CART', `${other.sku} is not the activation fee of ${plan.sku}`);
  return fee ? [fee] : [];
}

function withCompanions(products: Product[], onSale: Product[]): Product[] {
  const all = new Set(products);
  // A Set's iterator also visits what is added on the way, so companions bring their own.
  for (const product of all) {
    for (const sku of [...product.requiredProducts, ...product.dependentProducts]) {
      const companion = onSale.find((candidate) => candidate.sku === sku);
      if (!companion) throw refuse('INVALID_CART', `${product.sku} needs ${sku}, which is not on sale`);
      all.add(companion);
    }
  }
  return [...all];
}

function checkExclusions(products: Product[]): void {
  for (const product of products) {
    const rival = products.find((other) => other !== product && product.excludes.includes(other.sku));
    if (rival) throw refuse('INVALID_CART', `${product.sku} and ${rival.sku} exclude each other`);
  }
}

function checkPromoCode(products: Product[], { standing: { promo }, today }: CartFacts): void {
  const productIds = products.map(({ whmcsProductId }) => whmcsProductId);
  const problem = promo && promoProblem(promo, productIds, today);
  if (problem) throw new Refusal('INVALID_PROMO_CODE', { detail: problem, fields: { promoCode: problem } });
}

export const hasActiveSim = (services: BillingStanding['services'], catalog: ProductKind[]): boolean =>
  services.some((service) => service.status === 'Active' && planTypeOf(service, catalog) === 'SIM');

function checkCustomer(
  plan: Product,
  { kinds, standing, eligibility, hasOpenInternetOrder }: CartFacts,
): void {
  if (!isBilledInYen(standing)) throw new Refusal('CLIENT_NOT_IN_YEN');
  if (!standing.hasPayMethod) throw new Refusal('PAYMENT_METHOD_MISSING');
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
