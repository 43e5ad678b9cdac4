import type { Service } from './billing.ts';

export const ORDER_TYPES = ['Internet', 'SIM', 'VPN'] as const;
export type OrderType = (typeof ORDER_TYPES)[number];

export const ITEM_CLASSES = ['Service', 'Activation', 'Installation', 'Add-on'] as const;
export type ItemClass = (typeof ITEM_CLASSES)[number];

export const BILLING_CYCLES = ['Monthly', 'Onetime'] as const;
export type BillingCycle = (typeof BILLING_CYCLES)[number];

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
}

export const isValidOn = (date: string, { validFrom, validUntil }: Product): boolean =>
  (validFrom ?? date) <= date && date <= (validUntil ?? date);

/**
 * The type of a WHMCS service that is a plan; undefined for a fee or an add-on.
 * A product that Salesforce does not know, as migrated clients have, is judged by its group's name.
 */
export function planTypeOf(
  service: Pick<Service, 'productId' | 'groupName'>,
  catalog: Product[],
): OrderType | undefined {
  const product = catalog.find(({ whmcsProductId }) => whmcsProductId === service.productId);
  if (product) return product.itemClass === 'Service' ? product.orderType : undefined;
  return ORDER_TYPES.find((type) => service.groupName.toLowerCase().includes(type.toLowerCase()));
}
