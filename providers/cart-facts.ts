import type { BillingStanding } from '../domain/billing.ts';
import type { CartFacts } from '../domain/orders/cart.ts';
import type { OrderType } from '../domain/catalog.ts';
import { tokyoDate } from '../domain/time.ts';
import type { AccountLinks } from './account-links.ts';
import type { Salesforce } from './salesforce/index.ts';
import type { Whmcs } from './whmcs/index.ts';

export async function readStanding(
  whmcs: Whmcs,
  clientid: number,
  promoCode?: string,
): Promise<BillingStanding> {
  const [payMethods, { address, currency }, services, promo] = await Promise.all([
    whmcs.listPayMethods(clientid),
    whmcs.getClient(clientid),
    whmcs.listServices({ clientid }),
    promoCode ? whmcs.lookUpPromo(promoCode, clientid) : undefined,
  ]);
  return {
    hasPayMethod: whmcs.canAnyPay(payMethods),
    currency,
    promo,
    address,
    services: services.map(({ productId, groupName, configuredType, status }) => ({
      productId,
      groupName,
      configuredType,
      status,
    })),
  };
}

/** Salesforce's share of the facts, read live. `ownKey` is the order being placed, which is not its own rival. */
export async function readSalesFacts(
  salesforce: Salesforce,
  links: AccountLinks,
  accountId: string,
  orderType: OrderType,
  ownKey?: string,
): Promise<Omit<CartFacts, 'standing'>> {
  const isInternet = orderType === 'Internet';
  const [catalog, [account]] = await Promise.all([
    salesforce.listProducts(),
    isInternet ? links.read(accountId, (id) => salesforce.findAccounts({ id })) : [],
  ]);
  const hasOpenInternetOrder =
    account !== undefined && (await salesforce.hasOpenInternetOrder(account.id, ownKey));
  return { catalog, today: tokyoDate(Date.now()), eligibility: account?.eligibility, hasOpenInternetOrder };
}
