import { z } from 'zod';
import type { Product } from '../../domain/catalog.ts';
import type { Address } from '../../domain/customer.ts';
import type { Fault } from '../../domain/faults.ts';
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
import type { SalesforceApi } from './api.ts';
import { orderView, progressView, timingView } from './order-view.ts';
import { view, type Values, type Where } from './soql.ts';
import { fromAddress, text } from './wire.ts';

export interface NewOrder {
  accountId: string;
  address: Address;
  cart: Cart;
  products: Pick<Product, 'entryId' | 'price'>[];
}

const stateView = view(
  'Order',
  z.object({ id: z.string(), status: z.string(), activationStatus: text, portalKey: text }),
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
  return {
    findOrders: (where: Where<'Order'>): Promise<Order[]> => api.select(orderView, where),

    findOrder: async (id: string): Promise<Order | undefined> => (await api.select(orderView, { id }))[0],

    findOrderId: async (portalKey: string): Promise<string | undefined> =>
      (await api.select(stateView, { portalKey }))[0]?.id,

    listUnstartedOrders: () =>
      api.select(timingView, {
        status: APPROVED_STATUSES,
        activationStatus: ['Not Started', null],
        whmcsOrderId: null,
      }),

    listProvisionedSince: (value: Date): Promise<OrderProgress[]> =>
      api.select(progressView, { lastProvisioningAt: { is: '>=', value } }),

    /** Whether an Internet order, other than the one with `exceptKey`, is still on its way. */
    async hasOpenInternetOrder(accountId: string, exceptKey?: string): Promise<boolean> {
      const all = await api.select(stateView, { accountId, orderType: 'Internet' });
      return all.some(
        ({ status, activationStatus, portalKey }) =>
          !CLOSED_STATUSES.includes(status) &&
          activationStatus !== 'Activated' &&
          (!exceptKey || portalKey !== exceptKey),
      );
    },

    async createOrder(portalKey: string, { accountId, address, cart, products }: NewOrder): Promise<string> {
      const order = api.creation('Order', {
        portalKey,
        accountId,
        pricebookId: api.settings.pricebookId,
        effectiveDate: tokyoDate(Date.now()),
        status: 'Pending Review',
        activationStatus: 'Not Started',
        ...fromAddress(address),
        ...cartValues(cart),
      });
      const rows = products.map(({ entryId, price }) => ({
        orderId: '@{order.id}',
        entryId,
        price,
        quantity: 1,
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
    },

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
      await api.allOrNone('activate Order', parts, z.unknown());
    },
  };
}
