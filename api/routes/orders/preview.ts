import { z } from 'zod';
import { atShownPrice } from '../../../domain/billing/tax.ts';
import {
  CART_REFUSALS,
  checkCart,
  QUOTE_REFUSALS,
  quoteCart,
  totalsOf,
} from '../../../domain/orders/cart.ts';
import { BILLING_CYCLES, ITEM_CLASSES } from '../../../domain/catalog.ts';
import { orderRequest, quoteRequest, type Cart } from '../../../domain/orders/input.ts';
import { readCartFacts, readStanding } from '../../../providers/cart-facts.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

const previewReply = z
  .object({
    items: z.array(
      z.object({
        sku: z.string(),
        name: z.string(),
        itemClass: z.enum(ITEM_CLASSES),
        billingCycle: z.enum(BILLING_CYCLES),
        quantity: z.int(),
        price: z.int().describe('Of one'),
      }),
    ),
    monthlyTotal: z.int(),
    oneTimeTotal: z.int(),
  })
  .meta({ id: 'PricedCart' });

export function previewRoutes({ salesforce, whmcs, store }: ApiDependencies): Route[] {
  async function price(
    user: User,
    cart: Cart,
    check: typeof checkCart,
  ): Promise<z.output<typeof previewReply>> {
    const standing = await readStanding(whmcs, user.whmcsClientId, cart.promoCode);
    const facts = await readCartFacts(salesforce, store, {
      accountId: user.sfAccountId,
      orderType: cart.orderType,
      standing,
    });
    const items = check(cart, facts).map((item) => atShownPrice(item, whmcs.priceBookRate));
    return { items, ...totalsOf(items) };
  }

  return [
    route({
      method: 'post',
      path: '/api/orders/quote',
      summary:
        'Price a cart before the customer has a card, an EID or anything else that only an order needs',
      body: quoteRequest,
      reply: previewReply,
      errors: QUOTE_REFUSALS,
      handle: ({ user, body }) => price(user, body, quoteCart),
    }),

    route({
      method: 'post',
      path: '/api/orders/preview',
      summary: 'Check and price a cart as an order would, without placing one. A quote asks for less',
      body: orderRequest,
      reply: previewReply,
      errors: CART_REFUSALS,
      handle: ({ user, body }) => price(user, body, checkCart),
    }),
  ];
}
