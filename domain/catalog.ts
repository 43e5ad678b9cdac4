import type { Service } from './billing.ts';

export const ORDER_TYPES = ['Internet', 'SIM', 'VPN'] as const;
export type OrderType = (typeof ORDER_TYPES)[number];

export const ITEM_CLASSES = ['Service', 'Activation', 'Installation', 'Add-on'] as const;
export type ItemClass = (typeof ITEM_CLASSES)[number];

export const BILLING_CYCLES = ['Monthly', 'Onetime'] as const;
export type BillingCycle = (typeof BILLING_CYCLES)[number];

/** Of one item on an Order. WHMCS gets a line for each unit. */
export const MAX_QUANTITY = 50;

/** A WHMCS config option that the customer chooses. `values` has each choice's name, by its id. */
export interface OfferedOption {
  name: string;
  default: string | number;
  values: Record<string, string>;
}

/** The values of config options, by WHMCS option id. */
export type OptionValues = Record<string, string | number>;

/** A Salesforce product at its price in the portal's price book. */
export interface Product {
  entryId: string;
  price: number;
  sku: string;
  name: string;
  description?: string;
  orderType: OrderType;
  itemClass: ItemClass;
  billingCycle: BillingCycle;
  listed: boolean;
  orderable: boolean;
  validFrom?: string;
  validUntil?: string;
  features: string[];
  imageUrl?: string;
  tags: string[];
  maxQuantity: number;
  /** By WHMCS option id. Those with a fixed value are left out. */
  configOptions: Record<string, OfferedOption>;
  displayOrder?: number;
  isDefault: boolean;
  autoAdd: boolean;
  requiredProducts: string[];
  dependentProducts: string[];
  excludes: string[];
  whmcsProductId?: number;
  tier?: string;
  offeringType?: string;
  dataSize?: string;
  planType?: string;
  hasFamilyDiscount: boolean;
  planCode?: string;
  region?: string;
  /** How many monthly payments an instalment product has. */
  instalmentCount?: number;
}

export const isValidOn = (date: string, { validFrom, validUntil }: Product): boolean =>
  (validFrom ?? date) <= date && date <= (validUntil ?? date);

type Billed = Pick<Service, 'productId' | 'groupName' | 'configuredType'> & { billingCycle?: string };

/** What the catalog says that a WHMCS product is. */
export type ProductKind = Pick<Product, 'whmcsProductId' | 'orderType' | 'itemClass' | 'planType'>;

export const productOf = <T extends ProductKind>(
  { productId }: Pick<Service, 'productId'>,
  catalog: T[],
): T | undefined => catalog.find(({ whmcsProductId }) => whmcsProductId === productId);

export const isOneTime = ({ billingCycle = '' }: { billingCycle?: string }): boolean =>
  /^one ?time$/i.test(billingCycle);

export const hasAddOnName = ({
  groupName,
  productName,
}: Pick<Service, 'groupName' | 'productName'>): boolean =>
  /add-?on|option|voice ?mail|call ?waiting|オプション|留守番?電|キャッチホン/i.test(
    `${groupName} ${productName}`,
  );

/**
 * What a WHMCS service is. A product that Salesforce does not know, as migrated clients have, is judged by the
 * settings, or else by its group's name, and is a plan unless it is billed only once.
 */
export function classify(service: Billed, catalog: ProductKind[]): { type?: OrderType; isPlan: boolean } {
  const product = productOf(service, catalog);
  if (product) return { type: product.orderType, isPlan: product.itemClass === 'Service' };
  const { configuredType, groupName } = service;
  if (configuredType === 'Add-on') return { isPlan: false };
  const type =
    configuredType ?? ORDER_TYPES.find((name) => groupName.toLowerCase().includes(name.toLowerCase()));
  return { type, isPlan: type !== undefined && !isOneTime(service) };
}

/** What each WHMCS product is. Where several of Salesforce's name it, the one that is on sale decides. */
export const allKinds = (onSale: ProductKind[], all: ProductKind[]): ProductKind[] =>
  [
    ...onSale,
    ...all.filter((kind) => !onSale.some((sold) => sold.whmcsProductId === kind.whmcsProductId)),
  ].map(({ whmcsProductId, orderType, itemClass, planType }) => ({
    whmcsProductId,
    orderType,
    itemClass,
    planType,
  }));

/** Enough to classify the services. A product that is no longer on sale takes a look at all of Salesforce's. */
export async function kindsOf(
  services: Billed[],
  catalog: ProductKind[],
  listAll: () => Promise<ProductKind[]>,
): Promise<ProductKind[]> {
  const isOnSale = ({ productId }: Billed): boolean =>
    catalog.some((kind) => kind.whmcsProductId === productId);
  return services.every(isOnSale) ? catalog : allKinds(catalog, await listAll());
}

/** The type of a WHMCS service that is a plan; undefined for a fee or an add-on. */
export function planTypeOf(service: Billed, catalog: ProductKind[]): OrderType | undefined {
  const { type, isPlan } = classify(service, catalog);
  return isPlan ? type : undefined;
}

export type Shelf = Record<'plans' | 'installations' | 'addons' | 'activationFees' | 'extras', Product[]>;

/** What the catalog shows of one type. A fee that orders get without asking is shown even if it is not listed. */
export function shelfOf(
  type: OrderType,
  catalog: Product[],
  today: string,
  offers: (plan: Product) => boolean,
): Shelf {
  const onSale = catalog.filter((product) => product.orderType === type && isValidOn(today, product));
  const ofClass = (wanted: ItemClass): Product[] => onSale.filter(({ itemClass }) => itemClass === wanted);
  return {
    plans: ofClass('Service').filter((plan) => plan.listed && offers(plan)),
    installations: ofClass('Installation').filter(({ listed }) => listed),
    addons: ofClass('Add-on').filter(({ listed }) => listed),
    activationFees: ofClass('Activation').filter((fee) => fee.listed || fee.autoAdd || fee.isDefault),
    extras: [...ofClass('Installation'), ...ofClass('Add-on')].filter(
      ({ listed, orderable }) => orderable && !listed,
    ),
  };
}
