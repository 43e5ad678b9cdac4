import type { PayMethod } from '../billing.ts';

/** WHMCS's own gateways that only send an invoice. They charge nothing, so no method is the wrong one for them. */
const OFFLINE_GATEWAYS = ['banktransfer', 'mailin'];

/** A card works until the end of the month on it. */
function hasExpired({ expiry = '' }: PayMethod, today: string): boolean {
  const [, month, year] = /^(\d\d)\/(?:20)?(\d\d)$/.exec(expiry) ?? [];
  return month !== undefined && `20${year}-${month}` < today.slice(0, 7);
}

/** A gateway can charge its own tokens, and a card that WHMCS itself stores. */
export function canPay(method: PayMethod, gateway: string, today: string): boolean {
  const isOwn = method.gateway ? method.gateway === gateway : method.type.endsWith('CreditCard');
  return (isOwn || OFFLINE_GATEWAYS.includes(gateway)) && !hasExpired(method, today);
}
