import { z } from 'zod';
import { atShownPrice } from '../../../domain/billing/tax.ts';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { Refusal } from '../../../domain/faults.ts';
import { orderId } from '../../../domain/input/records.ts';
import { messageOf } from '../../../domain/orders/endings.ts';
import type { Order } from '../../../domain/orders/order.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';

export const orderParams = z.object({ sfOrderId: orderId });

export const orderReply = z.object({
  sfOrderId: z.string(),
  orderNumber: z.string(),
  orderType: z.string().optional(),
  status: z.string(),
  activationStatus: z.enum(['Not Started', 'Activating', 'Activated', 'Failed']),
  errorCode: z.string().optional(),
  errorMessage: z.string().optional().describe('Why it has failed or was rejected, fit to show'),
  scheduledAt: z.iso.datetime().optional(),
  items: z.array(
    z.object({
      sku: z.string().optional(),
      name: z.string(),
      itemClass: z.string().optional(),
      billingCycle: z.string().optional(),
      quantity: z.number(),
      price: z.number(),
    }),
  ),
  whmcsOrderId: z.int().optional(),
  whmcsServiceIds: z.array(z.int()).optional(),
  lastUpdatedAt: z.iso.datetime(),
});

type OrderReply = z.output<typeof orderReply>;

/** Parsed here already, so that the cache holds no EID and no port-in details. */
function present(order: Order): OrderReply {
  const serviceIds = order.items.flatMap(({ whmcsServiceId }) => whmcsServiceId ?? []);
  const whmcsServiceIds = serviceIds.length > 0 ? serviceIds : undefined;
  return orderReply.parse({ ...order, sfOrderId: order.id, whmcsServiceIds, errorMessage: messageOf(order) });
}

export const orderTags = (sfOrderId: string): string[] => [cacheTags.order(sfOrderId), cacheTags.allOrders];

/** A customer's own orders, from the cache. */
export function orderReads({ store, salesforce, whmcs }: ApiDependencies) {
  const links = accountLinks(salesforce, store.users);
  const find = (sfAccountId: string, only: { id?: string } = {}): Promise<Order[]> =>
    links.read(sfAccountId, (accountId) => salesforce.findOrders({ ...only, accountId }));
  // After the cache, which outlives a change of the setting.
  const withTax = (order: OrderReply): OrderReply => ({
    ...order,
    items: order.items.map((item) => atShownPrice(item, whmcs.priceBookRate)),
  });

  return {
    /** Not from the cache. */
    live: async ({ sfAccountId }: User, id: string): Promise<Order | undefined> =>
      (await find(sfAccountId, { id }))[0],

    async one({ sfAccountId }: User, sfOrderId: string): Promise<OrderReply> {
      const order = await store.cache.read({
        key: `order:${sfAccountId}:${sfOrderId}`,
        tags: orderTags(sfOrderId),
        lifetime: 'until-dropped',
        fetch: async () => (await find(sfAccountId, { id: sfOrderId })).map(present)[0],
      });
      if (!order) throw new Refusal('NOT_FOUND');
      return withTax(order);
    },

    async all({ sfAccountId }: User): Promise<OrderReply[]> {
      const all = await store.cache.read({
        key: `orders:${sfAccountId}`,
        tags: [cacheTags.ordersOf(sfAccountId), cacheTags.allOrders],
        lifetime: 'until-dropped',
        fetch: async () => (await find(sfAccountId)).map(present).reverse(),
        // An Order's change event does not name its Account.
        tagsOf: (orders) => orders.map(({ sfOrderId }) => cacheTags.order(sfOrderId)),
      });
      return all.map(withTax);
    },
  };
}
