import { z } from 'zod';
import type { Address } from '../../domain/customer.ts';
import type { Fault } from '../../domain/faults.ts';
import type { CartItem } from '../../domain/orders/cart-items.ts';
import type { Cart } from '../../domain/orders/input.ts';
import {
  APPROVED_STATUSES,
  CLOSED_STATUSES,
  type Billing,
  type Order,
  type OrderProgress,
} from '../../domain/orders/order.ts';
import { truncate } from '../../domain/text.ts';
import { tokyoDate } from '../../domain/time.ts';
import { ProviderError } from '../call.ts';
import { fromAddress } from './addresses.ts';
import type { SalesforceApi } from './api.ts';
import type { Description } from './description.ts';
import { orderView, progressView, timingView } from './order-view.ts';
import { view, type Values, type Where } from './soql.ts';
import { isSameWord } from './values.ts';
import { text } from './wire.ts';

export interface NewOrder {
  accountId: string;
  address: Address;
  cart: Cart;
  /** A run of the first release has no quantities. */
  products: (Pick<CartItem, 'entryId' | 'price'> & Partial<Pick<CartItem, 'quantity' | 'choices'>>)[];
}

const stateView = view(
  'Order',
  z.object({ id: z.string(), status: z.string(), activationStatus: text, errorCode: text, portalKey: text }),
  (order) => order,
);

function cartValues({ orderType, promoCode, notes, configurations }: Cart): Values<'Order'> {
  const { mnp, ...choices } = configurations;
  return {
    orderType,
    promoCode,
    notes,
    ...choices,
    mnpReservationNumber: mnp?.reservationNumber,
    mnpExpiryDate: mnp?.expiryDate,
    mnpPhone: mnp?.phone,
    mnpLastName: mnp?.lastName,
    mnpFirstName: mnp?.firstName,
    mnpLastNameKana: mnp?.lastNameKana,
    mnpFirstNameKana: mnp?.firstNameKana,
    mnpGender: mnp?.gender,
    mnpDateOfBirth: mnp?.dateOfBirth,
  };
}

const progressValues = (activationStatus: Order['activationStatus'], fault?: Fault): Values<'Order'> => ({
  activationStatus,
  errorCode: fault?.code ?? null,
  errorMessage: fault ? truncate(fault.detail, 255) : null,
  lastProvisioningAt: new Date().toISOString(),
});

export function orders(api: SalesforceApi) {
  const { doneStatus } = api.settings;
  /** Salesforce's own Activate button sets `Activated`, so that one never says that the work is done. */
  const saysDone = (status: string): boolean =>
    doneStatus !== undefined && status !== 'Activated' && isSameWord(doneStatus, status);

  const findOrders = async (where: Where<'Order'>): Promise<Order[]> =>
    (await api.select(orderView, where)).map((order) => ({
      ...order,
      hasDoneStatus: saysDone(order.status),
    }));

  async function create(
    portalKey: string,
    { accountId, address, cart, products }: NewOrder,
    described: Description,
  ): Promise<string> {
    const order = api.creation('Order', {
      portalKey,
      accountId,
      pricebookId: api.settings.pricebookId,
      effectiveDate: tokyoDate(Date.now()),
      status: 'Pending Review',
      activationStatus: 'Not Started',
      ...fromAddress(address, described),
      ...cartValues(cart),
    });
    const rows = products.map(({ entryId, price, quantity = 1, choices = {} }) => ({
      orderId: '@{order.id}',
      entryId,
      price,
      quantity,
      configOptions: Object.keys(choices).length > 0 ? JSON.stringify(choices) : undefined,
    }));
    const parts = [
      { referenceId: 'order', ...order },
      { referenceId: 'items', ...api.collection('POST', 'OrderItem', rows) },
    ];
    const [created] = await api.allOrNone(
      'create Order',
      parts,
      z.tuple([z.object({ id: z.string() }), z.unknown()]),
    );
    return created.id;
  }

  return {
    findOrders,

    findOrder: async (id: string): Promise<Order | undefined> => (await findOrders({ id }))[0],

    findOrderId: async (portalKey: string): Promise<string | undefined> =>
      (await api.select(stateView, { portalKey }))[0]?.id,

    /** Those that staff have approved, and those from the portal that they have activated instead. */
    async listUnstartedOrders() {
      const unstarted: Where<'Order'> = { activationStatus: ['Not Started', null], whmcsOrderId: null };
      const approved = await api.select(timingView, { status: APPROVED_STATUSES, ...unstarted });
      const activated = await api.select(timingView, {
        statusCategory: 'Activated',
        portalKey: { is: '!=', value: null },
        ...unstarted,
      });
      return [...approved, ...activated.filter(({ status }) => !saysDone(status))];
    },

    listProvisionedSince: (value: Date): Promise<OrderProgress[]> =>
      api.select(progressView, { lastProvisioningAt: { is: '>=', value } }),

    /** Whether an Internet order, other than the one with `exceptKey`, is still on its way. */
    async hasOpenInternetOrder(accountId: string, exceptKey?: string): Promise<boolean> {
      const all = await api.select(stateView, { accountId, orderType: 'Internet' });
      return all.some(
        ({ status, activationStatus, errorCode, portalKey }) =>
          !CLOSED_STATUSES.includes(status) &&
          !saysDone(status) &&
          activationStatus !== 'Activated' &&
          errorCode !== 'PAYMENT_METHOD_OVERDUE' &&
          (!exceptKey || portalKey !== exceptKey),
      );
    },

    createOrder: (portalKey: string, order: NewOrder): Promise<string> =>
      api.fitting('Order', (described) => create(portalKey, order, described)),

    /** Refused with `PRECONDITION_FAILED` if the Order has changed since it was read. */
    withdrawOrder: ({ id, lastUpdatedAt }: Order): Promise<void> =>
      api.update(
        'Order',
        id,
        { status: 'Cancelled' },
        { 'If-Unmodified-Since': new Date(lastUpdatedAt).toUTCString() },
      ),

    markActivating: (id: string, attemptCount: number): Promise<void> =>
      api.update('Order', id, { ...progressValues('Activating'), attemptCount }),

    markNotStarted: (id: string): Promise<void> => api.update('Order', id, progressValues('Not Started')),

    markFailed: (id: string, fault: Fault, attemptCount: number): Promise<void> =>
      api.update('Order', id, { ...progressValues('Failed', fault), attemptCount }),

    async markActivated(id: string, { orderId, serviceIds }: Billing, maskedIccid?: string): Promise<void> {
      const rows = Object.entries(serviceIds).map(([itemId, serviceId]) => ({
        id: itemId,
        whmcsServiceId: String(serviceId),
      }));
      const values = { ...progressValues('Activated'), whmcsOrderId: String(orderId), maskedIccid };
      const parts = [
        { referenceId: 'items', ...api.collection('PATCH', 'OrderItem', rows) },
        { referenceId: 'order', ...api.change('Order', id, values) },
      ];
      await api.allOrNone('activate Order', parts, z.unknown()).catch(async (error: unknown) => {
        // A repeat finds the Order locked, if it has been activated since the first one landed.
        const isRefused = error instanceof ProviderError && error.fault.kind === 'misconfigured';
        const [order] = isRefused ? await api.select(progressView, { id }) : [];
        if (order?.activationStatus !== 'Activated' || order.whmcsOrderId !== orderId) throw error;
      });
    },

    doneStatus,

    /** An update of its own, since one that activates an Order may change nothing else. */
    async markDone(id: string): Promise<void> {
      const [order] = await api.select(stateView, { id });
      // Staff who have cancelled the Order meanwhile have the last word.
      if (
        !doneStatus ||
        !order ||
        isSameWord(order.status, doneStatus) ||
        CLOSED_STATUSES.includes(order.status)
      )
        return;
      await api.update('Order', id, { status: doneStatus });
    },
  };
}
