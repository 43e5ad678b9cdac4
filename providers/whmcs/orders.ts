import { z } from 'zod';
import type { BillingOrder } from '../../domain/billing.ts';
import { toDecimal } from '../../domain/billing/money.ts';
import { billedPrice, type Tax } from '../../domain/billing/tax.ts';
import type { BillableItem } from '../../domain/orders/order.ts';
import { phpArray, type WhmcsApi } from './api.ts';
import { acknowledged, integer, optionalId, optionalText, wrappedList } from './wire.ts';

export interface NewOrder {
  clientId: number;
  /** Stored on every line. WHMCS drops an order's `notes`, so this is how an order is found again. */
  domain: string;
  promoCode?: string;
  items: Omit<BillableItem, 'id' | 'isPlan'>[];
  hasNoInvoice?: boolean;
}

export const addOrderReply = z
  .object({ orderid: integer, invoiceid: optionalId })
  .transform(({ orderid, invoiceid }) => ({ orderId: orderid, invoiceId: invoiceid }));

export const ordersReply = z
  .object({
    totalresults: integer,
    orders: wrappedList(
      'order',
      z.object({
        id: integer,
        userid: integer,
        status: z.string(),
        invoiceid: optionalId,
        promocode: optionalText,
      }),
    ),
  })
  .transform(({ orders }): BillingOrder[] =>
    orders.map(({ id, userid, status, invoiceid, promocode }) => ({
      id,
      clientId: userid,
      status,
      invoiceId: invoiceid,
      promoCode: promocode,
    })),
  );

export function orders(api: WhmcsApi) {
  return {
    addOrder(
      { clientId, domain, promoCode, items, hasNoInvoice }: NewOrder,
      tax: Tax,
    ): Promise<{ orderId: number; invoiceId?: number }> {
      // `qty[]` exists only from WHMCS 8.12, so each unit gets a line of its own.
      const lines = items.flatMap((item) => Array<typeof item>(item.quantity).fill(item));
      const params = {
        clientid: clientId,
        paymentmethod: api.settings.paymentMethod,
        promocode: promoCode,
        noemail: true,
        noinvoiceemail: true,
        noinvoice: hasNoInvoice,
        pid: lines.map((line) => line.whmcsProductId),
        billingcycle: lines.map((line) => line.billingCycle.toLowerCase()),
        priceoverride: lines.map((line) => toDecimal(billedPrice(line.price, tax))),
        domain: lines.map(() => domain),
        configoptions: lines.map(({ configOptions }) =>
          Object.keys(configOptions).length > 0 ? phpArray(configOptions) : undefined,
        ),
      };
      return api.write('AddOrder', params, addOrderReply);
    },

    findOrder: async (id: number): Promise<BillingOrder | undefined> =>
      (await api.read('GetOrders', { id }, ordersReply)).find((order) => order.id === id),

    listOrders: (userid: number): Promise<BillingOrder[]> =>
      api.readAll('GetOrders', { userid }, ordersReply),

    /** By option id. AddOrder has been seen to store the least quantity, whatever it was sent. */
    setQuantities: (
      serviceid: number,
      quantities: Record<number, { optionid: number; qty: number }>,
    ): Promise<void> =>
      api.write('UpdateClientProduct', { serviceid, configoptions: phpArray(quantities) }, acknowledged),

    acceptOrder: (orderid: number): Promise<void> =>
      api.write('AcceptOrder', { orderid, autosetup: true, sendemail: false }, acknowledged),

    cancelOrder: (orderid: number): Promise<void> =>
      api.write('CancelOrder', { orderid, noemail: true }, acknowledged),
  };
}
