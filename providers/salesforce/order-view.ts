import { z } from 'zod';
import { BILLING_CYCLES, ITEM_CLASSES } from '../../domain/catalog.ts';
import type { Order, OrderItem, OrderProgress } from '../../domain/orders/order.ts';
import { itemOptions, offersAmong, productOptions, valuesOf } from './config-options.ts';
import { view } from './soql.ts';
import { dateTime, number, oneOf, optionalDateTime, text, whmcsId } from './wire.ts';

const productView = view(
  'Product2',
  z.object({
    sku: text,
    name: z.string(),
    itemClass: oneOf(ITEM_CLASSES),
    billingCycle: oneOf(BILLING_CYCLES),
    whmcsProductId: whmcsId,
    planType: text,
    planCode: text,
    configOptions: productOptions,
  }),
  (product) => product,
);

const itemView = view(
  'OrderItem',
  z.object({
    id: z.string(),
    quantity: z.number(),
    price: z.number(),
    whmcsServiceId: whmcsId,
    configOptions: itemOptions,
    product: productView.schema,
  }),
  ({ product, ...item }): OrderItem => ({
    ...product,
    ...item,
    configOptions: product.configOptions &&
      item.configOptions && { ...valuesOf(product.configOptions), ...item.configOptions },
    choices: valuesOf(offersAmong(product.configOptions), item.configOptions),
  }),
  { product: { name: 'Product2', view: productView } },
);

export const ownerView = view(
  'Account',
  z.object({ email: text, whmcsClientId: whmcsId }),
  (account) => account,
);

export const activationStatus = oneOf(['Activating', 'Activated', 'Failed'] as const).transform(
  (status) => status ?? 'Not Started',
);

export const progressView = view(
  'Order',
  z.object({ id: z.string(), status: z.string(), activationStatus, errorCode: text, whmcsOrderId: whmcsId }),
  (order): OrderProgress => order,
);

export const timingView = view(
  'Order',
  z.object({
    id: z.string(),
    status: z.string(),
    activationType: text,
    scheduledAt: optionalDateTime,
    lastUpdatedAt: dateTime,
  }),
  ({
    activationType,
    scheduledAt,
    ...order
  }): Pick<Order, 'id' | 'status' | 'scheduledAt' | 'lastUpdatedAt'> => ({
    ...order,
    scheduledAt: activationType === 'Immediate' ? undefined : scheduledAt,
  }),
);

export const orderView = view(
  'Order',
  z.object({
    id: z.string(),
    orderNumber: z.string(),
    accountId: z.string(),
    status: z.string(),
    statusCategory: text,
    portalKey: text,
    orderType: text,
    activationType: text,
    scheduledAt: optionalDateTime,
    promoCode: text,
    accessMode: text,
    simType: text,
    eid: text,
    mnpReservationNumber: text,
    mnpExpiryDate: text,
    mnpPhone: text,
    mnpLastName: text,
    mnpFirstName: text,
    mnpLastNameKana: text,
    mnpFirstNameKana: text,
    mnpGender: text,
    mnpDateOfBirth: text,
    cardProductNumber: text,
    cardPhone: text,
    cardIccid: text,
    activationStatus,
    errorCode: text,
    whmcsOrderId: whmcsId,
    lastProvisioningAt: optionalDateTime,
    attemptCount: number,
    createdAt: dateTime,
    lastUpdatedAt: dateTime,
    account: ownerView.schema,
    items: z.array(itemView.schema),
  }),
  (wire): Order => ({
    id: wire.id,
    orderNumber: wire.orderNumber,
    accountId: wire.accountId,
    account: wire.account,
    status: wire.status,
    isPortalOrder: Boolean(wire.portalKey ?? wire.attemptCount),
    isPortalOrderActivated:
      wire.statusCategory === 'Activated' && Boolean(wire.portalKey ?? wire.attemptCount),
    orderType: wire.orderType,
    activationStatus: wire.activationStatus,
    scheduledAt: wire.activationType === 'Immediate' ? undefined : wire.scheduledAt,
    promoCode: wire.promoCode,
    accessMode: wire.accessMode,
    simType: wire.simType,
    eid: wire.eid,
    portIn:
      (wire.mnpReservationNumber ?? wire.mnpPhone)
        ? {
            reservationNumber: wire.mnpReservationNumber,
            expiryDate: wire.mnpExpiryDate,
            phone: wire.mnpPhone,
            lastName: wire.mnpLastName,
            firstName: wire.mnpFirstName,
            lastNameKana: wire.mnpLastNameKana,
            firstNameKana: wire.mnpFirstNameKana,
            gender: wire.mnpGender,
            dateOfBirth: wire.mnpDateOfBirth,
          }
        : undefined,
    card: { productNumber: wire.cardProductNumber, msisdn: wire.cardPhone, iccid: wire.cardIccid },
    errorCode: wire.errorCode,
    whmcsOrderId: wire.whmcsOrderId,
    lastProvisioningAt: wire.lastProvisioningAt,
    attemptCount: wire.attemptCount ?? 0,
    createdAt: wire.createdAt,
    lastUpdatedAt: wire.lastUpdatedAt,
    items: wire.items,
  }),
  {
    account: { name: 'Account', view: ownerView },
    items: { name: 'OrderItems', view: itemView, many: true },
  },
);
