import { z } from 'zod';
import {
  BILLING_CYCLES,
  ITEM_CLASSES,
  MAX_QUANTITY,
  ORDER_TYPES,
  type Product,
  type ProductKind,
} from '../../domain/catalog.ts';
import { parseJson } from '../http.ts';
import type { SalesforceApi } from './api.ts';
import { offersAmong, productOptions } from './config-options.ts';
import { view } from './soql.ts';
import { number, oneOf, text, whmcsId } from './wire.ts';

const strings = z.array(z.string());

/** A JSON list of SKUs, or undefined if staff have mistyped it. */
const skuList = text.transform((value) => (value?.trim() ? strings.safeParse(parseJson(value)).data : []));

/** A JSON list, or one bullet a line. */
const bullets = text.transform(
  (value = '') =>
    strings.safeParse(parseJson(value)).data ??
    value
      .split('\n')
      .map((row) => row.trim())
      .filter(Boolean),
);

/** A Japanese keyboard gives a comma of its own. */
const tags = text.transform((value = '') =>
  value
    .split(/[,，、]/)
    .map((tag) => tag.trim())
    .filter(Boolean),
);

const maxQuantity = number.transform((most = 1) => Math.min(Math.max(Math.floor(most), 1), MAX_QUANTITY));

const productView = view(
  'Product2',
  z.object({
    sku: text,
    name: z.string(),
    description: text,
    isActive: z.boolean(),
    orderType: oneOf(ORDER_TYPES),
    itemClass: oneOf(ITEM_CLASSES),
    billingCycle: oneOf(BILLING_CYCLES),
    listed: z.boolean(),
    orderable: z.boolean(),
    validFrom: text,
    validUntil: text,
    features: bullets,
    imageUrl: text,
    tags,
    maxQuantity,
    configOptions: productOptions.transform((entries) => offersAmong(entries)),
    displayOrder: number,
    isDefault: z.boolean(),
    autoAdd: z.boolean(),
    requiredProducts: skuList,
    dependentProducts: skuList,
    excludes: skuList,
    instalmentCount: number.transform((count) => (count && count >= 1 ? Math.round(count) : undefined)),
    whmcsProductId: whmcsId,
    tier: text,
    offeringType: text,
    dataSize: text,
    planType: text,
    hasFamilyDiscount: z.boolean(),
    planCode: text,
    region: text,
  }),
  ({
    isActive,
    sku,
    orderType,
    itemClass,
    billingCycle,
    requiredProducts,
    dependentProducts,
    excludes,
    ...rest
  }) => {
    // One half-filled product must not take the catalog down, nor be sold without its rules.
    if (!isActive || !sku || !orderType || !itemClass || !billingCycle) return undefined;
    if (!requiredProducts || !dependentProducts || !excludes) return undefined;
    return {
      ...rest,
      maxQuantity: itemClass === 'Service' ? 1 : rest.maxQuantity,
      sku,
      orderType,
      itemClass,
      billingCycle,
      requiredProducts,
      dependentProducts,
      excludes,
    };
  },
);

const entryView = view(
  'PricebookEntry',
  z.object({ id: z.string(), price: z.number(), product: productView.schema }),
  ({ id, price, product }): Product[] =>
    product ? [{ ...product, entryId: id, price: Math.round(price) }] : [],
  { product: { name: 'Product2', view: productView } },
);

const kindView = view(
  'Product2',
  z.object({
    whmcsProductId: whmcsId,
    orderType: oneOf(ORDER_TYPES),
    itemClass: oneOf(ITEM_CLASSES),
    planType: text,
  }),
  ({ orderType, itemClass, ...kind }): ProductKind[] =>
    orderType && itemClass ? [{ ...kind, orderType, itemClass }] : [],
);

const position = ({ displayOrder }: Product): number => displayOrder ?? Number.MAX_SAFE_INTEGER;

export function catalog(api: SalesforceApi) {
  return {
    /** Every active product in the portal's price book, in display order. */
    listProducts: async (): Promise<Product[]> => {
      const entries = await api.select(entryView, { pricebookId: api.settings.pricebookId, isActive: true });
      return entries.flat().sort((a, b) => position(a) - position(b));
    },

    /** What each WHMCS product is, whether or not it is still on sale. */
    listProductKinds: async (): Promise<ProductKind[]> =>
      (await api.select(kindView, { whmcsProductId: { is: '!=', value: null } })).flat(),
  };
}
