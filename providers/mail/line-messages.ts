import { letter, type Message } from './message.ts';

export const toppedUp = (msisdn: string, quotaMb: number, price: number): Message =>
  letter(
    'Your data top-up is ready',
    `We have added ${quotaMb} MB to your line ${msisdn}.`,
    `The charge of ¥${price.toLocaleString('en')} is paid, and its invoice is in the customer portal.`,
  );

export const esimReissued = (msisdn: string, maskedEid: string): Message => ({
  ...letter(
    'Your eSIM is reissued',
    `Your line ${msisdn} has a new eSIM for the device whose EID is ${maskedEid}. The old one no longer works.`,
    'Connect that device to Wi-Fi and add the eSIM in its mobile network settings.',
    'If you did not ask for this, contact support at once.',
  ),
  copySupport: true,
});

export const changeFailed = (msisdn: string, change: string, reason: string): Message => ({
  ...letter(
    `${change} failed`,
    `We could not make the change that you asked for on your line ${msisdn}.`,
    `The reason: ${reason}`,
    'If you have paid for it, that sum is now credit on your account.',
    'You can ask for it again in the customer portal, or contact support.',
  ),
  copySupport: true,
});
