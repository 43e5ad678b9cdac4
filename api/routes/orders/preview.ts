import { z } from 'zod';
import { atShownPrice } from '../../../domain/billing/tax.ts';
import { CART_REFUSALS, checkCart, totalOf } from '../../../domain/orders/cart.ts';
import { BILLING_CYCLES, ITEM_CLASSES } from '../../../domain/catalog.ts';
import { orderRequest } from '../../../domain/orders/input.ts';
import { readCartFacts, readStanding } from '../../../providers/cart-facts.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';

const previewReply = z.object({
  items: z.array(
    z.object({
      sku: z.string(),
      name: z.string(),
      itemClass: z.enum(ITEM_CLASSES),
      billingCycle: z.enum(BILLING_CYCLES),
      quantity: z.int(),
      price: z.int(),
    }),
  ),
  monthlyTotal: z.int(),
  oneTimeTotal: z.int(),
});

export function previewRoutes({ salesforce, whmcs, store }: ApiDependencies): Route[] {
  return [
    route({
      method: 'post',
      path: '/api/orders/preview',
      summary: 'Check and price a cart as an order would, without placing one',
      body: orderRequest,
      reply: previewReply,
      errors: CART_REFUSALS,
      async handle({ user, body: cart }) {
        const standing = await readStanding(whmcs, user.whmcsClientId, cart.promoCode);
        const facts = await readCartFacts(salesforce, store, {
          accountId: user.sfAccountId,
          orderType: cart.orderType,
          standing,
        });
        const products = checkCart(cart, facts).map((product) => atShownPrice(product, whmcs.priceBookRate));
        return {
          items: products.map((product) => ({ ...product, quantity: 1 })),
          monthlyTotal: totalOf('Monthly', products),
          oneTimeTotal: totalOf('Onetime', products),
        };
      },
    }),
  ];
}
