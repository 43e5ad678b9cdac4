import { z } from 'zod';
import { atShownPrice } from '../../../domain/billing/tax.ts';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { BILLING_CYCLES, ITEM_CLASSES, ORDER_TYPES } from '../../../domain/catalog.ts';
import { Refusal } from '../../../domain/faults.ts';
import { orderId } from '../../../domain/input/records.ts';
import { totalsOf } from '../../../domain/orders/cart.ts';
import { messageOf } from '../../../domain/orders/endings.ts';
import { APPROVED_STATUSES, CLOSED_STATUSES, type Order } from '../../../domain/orders/order.ts';
import { maskDigits } from '../../../domain/text.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';
import { errorCode, listed } from '../../listed.ts';
import { attemptReads } from '../account/attempts.ts';

export const orderParams = z.object({ sfOrderId: orderId });

const orderStatus = listed(
  ['Draft', 'Pending Review', ...APPROVED_STATUSES, ...CLOSED_STATUSES, 'Activated', 'Processed'],
  { id: 'OrderStatus', description: 'A Salesforce org can add statuses of its own' },
);

const configurations = z.object({
  activationType: z.enum(['Immediate', 'Scheduled']),
  scheduledAt: z.iso.datetime().optional(),
  accessMode: z.string().optional(),
  simType: listed(['eSIM', 'Physical SIM']).optional(),
  eid: z.string().optional().describe('Masked, but for the last four digits'),
  mnp: z.object({ phone: z.string().optional(), expiryDate: z.string().optional() }).optional(),
});

/** At the price book's prices. */
const cachedOrder = z.object({
  sfOrderId: z.string(),
  orderNumber: z.string(),
  orderType: listed(ORDER_TYPES).optional(),
  status: orderStatus,
  activationStatus: z.enum(['Not Started', 'Activating', 'Activated', 'Failed']),
  errorCode: errorCode.optional(),
  errorMessage: z.string().optional().describe('Why it has failed or was rejected, fit to show'),
  scheduledAt: z.iso.datetime().optional(),
  configurations,
  promoCode: z.string().optional(),
  items: z.array(
    z
      .object({
        sku: z.string().optional(),
        name: z.string(),
        itemClass: listed(ITEM_CLASSES).optional(),
        billingCycle: listed(BILLING_CYCLES).optional(),
        quantity: z.number(),
        price: z.number().describe('Of one'),
        configOptions: z.record(z.string(), z.union([z.number(), z.string()])),
      })
      .meta({ id: 'OrderItem' }),
  ),
  whmcsOrderId: z.int().optional(),
  whmcsServiceIds: z.array(z.int()).optional(),
  invoiceId: z.int().optional().describe('Its first invoice, once it is activated'),
  createdAt: z.iso.datetime().describe('When it was placed'),
  lastUpdatedAt: z.iso.datetime(),
});

export const orderReply = cachedOrder
  .extend({ monthlyTotal: z.number(), oneTimeTotal: z.number() })
  .meta({ id: 'Order' });

type CachedOrder = z.output<typeof cachedOrder>;
type OrderReply = z.output<typeof orderReply>;

/** Parsed here already, so that the cache holds no whole EID, and of a port-in no reservation, name or birthday. */
function present(order: Order, invoiceId?: number): CachedOrder {
  const { scheduledAt, eid, portIn } = order;
  const serviceIds = order.items.flatMap(({ whmcsServiceId }) => whmcsServiceId ?? []);
  const whmcsServiceIds = serviceIds.length > 0 ? serviceIds : undefined;
  return cachedOrder.parse({
    ...order,
    sfOrderId: order.id,
    errorMessage: messageOf(order),
    configurations: {
      ...order,
      activationType: scheduledAt ? 'Scheduled' : 'Immediate',
      eid: eid && maskDigits(eid),
      mnp: portIn,
    },
    items: order.items.map((item) => ({ ...item, configOptions: item.choices })),
    whmcsServiceIds,
    invoiceId,
  });
}

export const orderTags = (sfOrderId: string): string[] => [cacheTags.order(sfOrderId), cacheTags.allOrders];

/** A customer's own orders, from the cache. */
export function orderReads({ store, salesforce, whmcs }: ApiDependencies) {
  const links = accountLinks(salesforce, store.users);
  const find = (sfAccountId: string, only: { id?: string } = {}): Promise<Order[]> =>
    links.read(sfAccountId, (accountId) => salesforce.findOrders({ ...only, accountId }));

  async function read(sfAccountId: string, only?: { id: string }): Promise<CachedOrder[]> {
    const orders = await find(sfAccountId, only);
    const billed = await attemptReads(store).billingOrders(
      orders.filter(({ whmcsOrderId }) => whmcsOrderId).map(({ id }) => id),
    );
    return orders.map((order) =>
      present(order, billed.find(({ orderId }) => orderId === order.whmcsOrderId)?.invoiceId),
    );
  }

  // After the cache, which outlives a change of the setting.
  function withTax(order: CachedOrder): OrderReply {
    const items = order.items.map((item) => atShownPrice(item, whmcs.priceBookRate));
    return { ...order, items, ...totalsOf(items) };
  }

  return {
    /** Not from the cache. */
    live: async ({ sfAccountId }: User, id: string): Promise<Order | undefined> =>
      (await find(sfAccountId, { id }))[0],

    async one({ sfAccountId }: User, sfOrderId: string): Promise<OrderReply> {
      const order = await store.cache.read({
        key: `order:${sfAccountId}:${sfOrderId}`,
        tags: orderTags(sfOrderId),
        lifetime: 'until-dropped',
        fetch: async () => (await read(sfAccountId, { id: sfOrderId }))[0],
      });
      if (!order) throw new Refusal('NOT_FOUND');
      return withTax(order);
    },

    async all({ sfAccountId }: User): Promise<OrderReply[]> {
      const all = await store.cache.read({
        key: `orders:${sfAccountId}`,
        tags: [cacheTags.ordersOf(sfAccountId), cacheTags.allOrders],
        lifetime: 'until-dropped',
        fetch: async () => (await read(sfAccountId)).reverse(),
        // An Order's change event does not name its Account.
        tagsOf: (orders) => orders.map(({ sfOrderId }) => cacheTags.order(sfOrderId)),
      });
      return all.map(withTax);
    },
  };
}
