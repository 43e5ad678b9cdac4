// What a cart becomes by the catalog's rules, whoever orders it.
import { isValidOn, type OptionValues, type Product } from '../catalog.ts';
import { Refusal } from '../faults.ts';
import type { Cart } from './input.ts';
import { checkSimCart } from './sim-order.ts';

export interface CartItem extends Product {
  quantity: number;
  choices: OptionValues;
}

type Wish = NonNullable<Cart['items']>[number];

export const refuse = (code: 'UNKNOWN_SKU' | 'INVALID_CART' | 'NOT_ELIGIBLE', problem: string): Refusal =>
  new Refusal(code, { detail: problem, fields: { skus: problem } });

/** What was chosen, then what it brings, once each. */
export function itemsOf(cart: Cart, catalog: Product[], today: string): { plan: Product; items: CartItem[] } {
  const onSale = catalog.filter((product) => isValidOn(today, product));
  const wishes = cart.items ?? [...new Set(cart.skus)].map((sku) => ({ sku }));
  const chosen = [...new Set(wishes.map(({ sku }) => findOrderable(sku, onSale)))];
  const plan = solePlan(cart, chosen);
  const products = withCompanions([...chosen, ...activationFee(plan, chosen, onSale)], onSale);
  solePlan(cart, products);
  checkExclusions(products);
  checkSimCart(cart, products);
  const items = products.map((product) => {
    const own = wishes.filter(({ sku }) => sku === product.sku);
    return { ...product, quantity: quantityOf(product, own), choices: choicesOf(product, own) };
  });
  return { plan, items };
}

const refuseItem = (problem: string): Refusal =>
  new Refusal('INVALID_CART', { detail: problem, fields: { items: problem } });

function quantityOf({ sku, maxQuantity }: Product, wishes: Wish[]): number {
  const total = wishes.reduce((sum, { quantity = 1 }) => sum + quantity, 0) || 1;
  if (total > maxQuantity) throw refuseItem(`An order can have at most ${maxQuantity} of ${sku}`);
  return total;
}

function choicesOf({ sku, configOptions: offered }: Product, wishes: Wish[]): OptionValues {
  const all = wishes.map(({ configOptions = {} }) => configOptions);
  const sent = all.flatMap((choices) => Object.entries(choices));
  for (const [id, value] of sent) {
    const option = Object.hasOwn(offered, id) ? offered[id] : undefined;
    if (!option || !Object.hasOwn(option.values, value))
      throw refuseItem(`${sku} does not offer ${value} for option ${id}`);
    if (all.some((choices) => String(choices[id] ?? option.default) !== String(value)))
      throw refuseItem(`Each ${sku} of one order needs the same choices`);
  }
  return Object.fromEntries(sent.map(([id, value]) => [id, Number(value)]));
}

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
