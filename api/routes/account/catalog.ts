import { z } from 'zod';
import { atShownPrice } from '../../../domain/billing/tax.ts';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { hasActiveSim } from '../../../domain/orders/cart.ts';
import {
  BILLING_CYCLES,
  ITEM_CLASSES,
  ORDER_TYPES,
  shelfOf,
  type OrderType,
  type Product,
  type Shelf,
} from '../../../domain/catalog.ts';
import { tokyoDate } from '../../../domain/time.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { catalogLimiter } from './catalog-limit.ts';
import { cachedReads } from './reads.ts';

const offeredOption = z.object({
  name: z.string(),
  default: z.union([z.number(), z.string()]),
  values: z.record(z.string(), z.string()).describe("Each choice's name, by its id"),
});

const items = z.array(
  z
    .object({
      sku: z.string(),
      name: z.string(),
      description: z.string().optional(),
      itemClass: z.enum(ITEM_CLASSES),
      billingCycle: z.enum(BILLING_CYCLES),
      price: z.int(),
      isDefault: z.boolean(),
      autoAdd: z.boolean(),
      requiredProducts: z.array(z.string()),
      excludes: z.array(z.string()),
      features: z.array(z.string()),
      imageUrl: z.string().optional(),
      tags: z.array(z.string()),
      maxQuantity: z.int(),
      configOptions: z.record(z.string(), offeredOption).describe('What the customer chooses, by option id'),
      tier: z.string().optional(),
      offeringType: z.string().optional(),
      dataSize: z.string().optional(),
      planType: z.string().optional(),
      hasFamilyDiscount: z.boolean(),
      region: z.string().optional(),
    })
    .meta({ id: 'Product' }),
);

const shelfReply = z
  .object({
    plans: items,
    installations: items,
    addons: items,
    activationFees: items,
    extras: items.describe('Installations and add-ons that may be ordered, but are not listed'),
  })
  .meta({ id: 'Catalog' });

/** No drop reaches a CDN, so this is how long it can show an old price. */
const PUBLIC_CACHING = 'public, max-age=0, s-maxage=30';

export function catalogRoutes(dependencies: ApiDependencies): Route[] {
  const limit = catalogLimiter(dependencies);
  const cached = cachedReads(dependencies);

  const shownCatalog = async (): Promise<Product[]> =>
    (await cached.catalog()).map((product) => atShownPrice(product, dependencies.whmcs.priceBookRate));

  async function publicShelf(type: OrderType): Promise<Shelf> {
    return shelfOf(type, await shownCatalog(), tokyoDate(Date.now()), (plan) => !plan.hasFamilyDiscount);
  }

  async function personalShelf(type: OrderType, user: User): Promise<Shelf> {
    const catalog = await shownCatalog();
    const hasFamilyPlans = catalog.some((product) => product.orderType === type && product.hasFamilyDiscount);
    const services = hasFamilyPlans ? await cached.services(user) : [];
    const hasSim = hasActiveSim(services, await cached.kindsOf(services));
    const eligibility = type === 'Internet' ? await cached.eligibility(user) : null;
    const offers = (plan: Product): boolean =>
      (hasSim || !plan.hasFamilyDiscount) && (type !== 'Internet' || plan.offeringType === eligibility);
    return shelfOf(type, catalog, tokyoDate(Date.now()), offers);
  }

  function publicRoute(type: OrderType): Route {
    // The busiest route, so the reply is kept ready to send.
    const ready = dependencies.store.cache.localCopy(cacheTags.catalog, async () => {
      const shelf = shelfReply.parse(await publicShelf(type));
      return { shelf, bytes: Buffer.from(JSON.stringify(shelf)) };
    });
    return route({
      method: 'get',
      path: `/api/public/services/${type.toLowerCase()}`,
      summary: `The ${type} catalog`,
      access: 'public',
      reply: shelfReply,
      errors: ['RATE_LIMITED'],
      async handle({ request, response }) {
        await limit(request);
        const { shelf, bytes } = await ready();
        response.setHeader('Cache-Control', PUBLIC_CACHING);
        response.setHeader('Content-Type', 'application/json; charset=utf-8');
        response.end(bytes);
        return shelf;
      },
    });
  }

  const personalRoute = (type: OrderType): Route =>
    route({
      method: 'get',
      path: `/api/account/services/${type.toLowerCase()}`,
      summary: `The ${type} catalog, with the plans that this customer can order`,
      reply: shelfReply,
      errors: type === 'Internet' ? ['ACCOUNT_CONFLICT'] : [],
      handle: ({ user }) => personalShelf(type, user),
    });

  return [...ORDER_TYPES.map(publicRoute), ...ORDER_TYPES.map(personalRoute)];
}
