export const MARKUP = '<b>髙橋</b> & "Co"';

const order = { orderNumber: '00000123' };
const prices = { monthlyPrice: 5500, oneTimePrice: 3300 };
// In Japan it is already the next day.
const request = { msisdn: '09012345678', requestedAt: Date.parse('2026-03-31T15:30:00Z') };
const eid = '89001012012341234012345678901224';

/** Values for every mail. */
export const SAMPLES = {
  'verification-code': { code: '012345' },
  'sign-in-code': { code: '012345' },
  'email-change-code': { code: '012345' },
  'email-changed': { newEmail: 'hanako@example.jp' },
  'password-reset': { link: `https://portal.example.jp/reset-password?lang=ja&token=${'aB3'.repeat(14)}` },
  'password-changed': {},
  welcome: {},
  'pay-method-needed': { ...order, ...prices },
  'order-failed': { ...order, reason: 'RESERVATION_EXPIRED' },
  'order-rejected': order,
  'order-cancelled': order,
  'order-activated': { ...order, ...prices, invoiceNumber: '1042' },
  'esim-activated': { msisdn: request.msisdn, eid },
  'topped-up': { ...request, quotaMb: 3072, price: 1500 },
  'esim-reissued': { ...request, eid },
  'change-failed': { ...request, change: 'top-up', reason: 'PAYMENT_DECLINED', isAsBefore: false },
  'family-price-ended': { clientId: 77, planName: 'Voice & Data <50GB>', from: '2026-04-01', price: 4500 },
};
