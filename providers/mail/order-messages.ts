import { letter, type Message } from './message.ts';

export const payMethodNeeded = (orderNumber: string): Message =>
  letter(
    `Order ${orderNumber} needs a payment method`,
    `Your order ${orderNumber} is approved, but your account has no payment method.`,
    'Please add a card in the customer portal. The order then goes on by itself.',
  );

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
