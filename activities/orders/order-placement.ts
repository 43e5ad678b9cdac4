import type { BillingStanding } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { checkCart } from '../../domain/orders/cart.ts';
import { isWithdrawable } from '../../domain/orders/endings.ts';
import type { Address } from '../../domain/customer.ts';
import { FaultError, Refusal } from '../../domain/faults.ts';
import { decisionOn, type OrderPlacement } from '../../domain/orders/order.ts';
import { SECOND } from '../../domain/time.ts';
import { accountLinks } from '../../providers/account-links.ts';
import { refusedWith } from '../../providers/call.ts';
import { readCartFacts } from '../../providers/cart-facts.ts';
import type { NewOrder } from '../../providers/salesforce/orders.ts';
import type { Dependencies } from '../dependencies.ts';
import { createKeyedRecord } from '../keyed-record.ts';

const portalKey = ({ requestId }: OrderPlacement): string => `order-request-${requestId}`;

const justChanged = (): FaultError =>
  new FaultError({
    kind: 'passing',
    code: 'STILL_PROCESSING',
    detail: 'The Order has just changed.',
    retryAfterMs: SECOND,
  });

export function orderPlacementActivities({ salesforce, store, once }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  return {
    async priceCart(placement: OrderPlacement, standing: BillingStanding): Promise<NewOrder['products']> {
      const { customer, cart } = placement;
      const key = portalKey(placement);
      // A repeat must get the Order that the request has made, even if the checks would now refuse it.
      if ((await store.ledger.find(key)) && (await salesforce.findOrderId(key))) return [];
      const facts = await readCartFacts(salesforce, store, {
        accountId: customer.sfAccountId,
        orderType: cart.orderType,
        standing,
        ownKey: key,
      });
      return checkCart(cart, facts).map(({ entryId, price, quantity, choices }) => ({
        entryId,
        price,
        quantity,
        choices,
      }));
    },

    async createOrder(
      placement: OrderPlacement,
      products: NewOrder['products'],
      address: Address,
    ): Promise<string> {
      const key = portalKey(placement);
      const { cart, customer } = placement;
      const sfOrderId = await createKeyedRecord(once, {
        key,
        send: () =>
          links.write(customer.sfAccountId, (accountId) =>
            salesforce.createOrder(key, { accountId, cart, products, address }),
          ),
        look: () => salesforce.findOrderId(key),
      });
      const user = await store.users.findByClient(customer.whmcsClientId);
      await store.audit.record({
        id: `order-placed-${sfOrderId}`,
        action: 'order-placed',
        userId: user?.id,
        subject: sfOrderId,
      });
      await store.cache.dropQuietly(cacheTags.ordersOf(user?.sfAccountId ?? customer.sfAccountId));
      return sfOrderId;
    },

    /** True once the Order is closed. */
    async withdrawOrder(sfOrderId: string): Promise<boolean> {
      const readAt = Date.now();
      const order = await salesforce.findOrder(sfOrderId);
      if (!order) throw new Refusal('ORDER_NOT_FOUND');
      if (decisionOn(order) === 'closed') return true;
      if (!isWithdrawable(order, readAt)) throw new Refusal('ORDER_NOT_WITHDRAWABLE');
      // If-Unmodified-Since counts whole seconds, so it would miss an approval or a start in the second of the last change.
      if (readAt - Date.parse(order.lastUpdatedAt) < SECOND) throw justChanged();
      await salesforce.withdrawOrder(order).catch((error: unknown) => {
        throw refusedWith(error, 'PRECONDITION_FAILED') ? justChanged() : error;
      });
      await store.cache.dropQuietly(cacheTags.order(sfOrderId));
      return true;
    },
  };
}

export type OrderPlacementActivities = ReturnType<typeof orderPlacementActivities>;
