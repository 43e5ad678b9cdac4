import type { Message } from './index.ts';

export const letter = (subject: string, ...paragraphs: (string | undefined)[]): Message => ({
  subject,
  text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
});

export const verificationCode = (code: string): Message =>
  letter(
    'Your verification code',
    `Your code is ${code}`,
    'It works for ten minutes. If you did not ask for it, you can ignore this mail.',
  );

export const welcome = (name: string): Message => ({
  ...letter(
    'Welcome to your customer portal',
    `Dear ${name},`,
    'Your account is set up, and you can now sign in.',
  ),
  copySupport: true,
});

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
