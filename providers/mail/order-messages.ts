import { letter, type Message } from './message.ts';

export const payMethodNeeded = (orderNumber: string): Message =>
  letter(
    `Order ${orderNumber} needs a payment method`,
    `Your order ${orderNumber} is approved, but your account has no payment method.`,
    'Please add a card in the customer portal. The order then goes on by itself.',
  );

const NOT_CHARGED = 'You have not been charged for it.';

export const orderFailed = (orderNumber: string, reason: string): Message =>
  letter(
    `Order ${orderNumber} could not be completed`,
    `Your order ${orderNumber} could not be completed.`,
    reason,
    NOT_CHARGED,
  );

export const orderRejected = (orderNumber: string, reason: string): Message =>
  letter(
    `Order ${orderNumber} was not accepted`,
    `We have reviewed your order ${orderNumber}.`,
    reason,
    NOT_CHARGED,
  );

export const orderCancelled = (orderNumber: string): Message =>
  letter(`Order ${orderNumber} is cancelled`, `Your order ${orderNumber} is cancelled.`, NOT_CHARGED);

export const orderActivated = (orderNumber: string, invoiceNumber?: string): Message =>
  letter(
    `Order ${orderNumber} is activated`,
    `Your order ${orderNumber} is activated.`,
    invoiceNumber && `Its invoice, number ${invoiceNumber}, is in the customer portal.`,
  );

export const esimActivated = (msisdn: string, maskedEid: string): Message => ({
  ...letter(
    'Your eSIM is live',
    `Your eSIM line ${msisdn} is live on the device whose EID is ${maskedEid}.`,
    'Connect that device to Wi-Fi and add the eSIM in its mobile network settings.',
  ),
  copySupport: true,
});
