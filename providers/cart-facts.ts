import { isClosed, isLive, type BillingStanding } from '../domain/billing.ts';
import type { CartFacts } from '../domain/orders/cart.ts';
import { kindsOf, type OrderType } from '../domain/catalog.ts';
import { Refusal } from '../domain/faults.ts';
import { tokyoDate } from '../domain/time.ts';
import { accountLinks } from './account-links.ts';
import { eligibilityOf, type CheckStore } from './eligibility.ts';
import { readIdCheck } from './id-check.ts';
import type { Salesforce } from './salesforce/index.ts';
import type { Whmcs } from './whmcs/index.ts';
import { isLostClient } from './whmcs/lost-client.ts';

/** Trying again is no use to a login whose client is deleted or merged. A finding asks staff to move it. */
function explainLostClient(error: unknown): never {
  if (!isLostClient(error)) throw error;
  throw new Refusal('ACCOUNT_CONFLICT', { detail: "WHMCS no longer has the login's client." });
}

export async function readStanding(
  whmcs: Whmcs,
  clientid: number,
  promoCode?: string,
): Promise<BillingStanding> {
  const [payMethods, { address, currency, status }, services, promo] = await Promise.all([
    whmcs.listPayMethods(clientid),
    whmcs.getClient(clientid),
    whmcs.listServices({ clientid }),
    promoCode ? whmcs.lookUpPromo(promoCode, clientid) : undefined,
  ]).catch(explainLostClient);
  return {
    isClosed: isClosed({ status }),
    hasPayMethod: whmcs.canAnyPay(payMethods),
    currency,
    promo,
    address,
    services: services.map(({ productId, groupName, configuredType, status, billingCycle }) => ({
      billingCycle,
      productId,
      groupName,
      configuredType,
      status,
    })),
  };
}

/** What a cart is judged by. `ownKey` is the order being placed, which is not its own rival. */
interface Asked {
  accountId: string;
  orderType: OrderType;
  standing: BillingStanding;
  ownKey?: string;
}

/** Adds Salesforce's share of the facts, read live. */
export async function readCartFacts(
  salesforce: Salesforce,
  store: CheckStore & { users: Parameters<typeof accountLinks>[1] },
  { accountId, orderType, standing, ownKey }: Asked,
): Promise<CartFacts> {
  const links = accountLinks(salesforce, store.users);
  const [catalog, [account], idCheck] = await Promise.all([
    salesforce.listProducts(),
    orderType === 'Internet' ? links.read(accountId, (id) => salesforce.findAccounts({ id })) : [],
    salesforce.idCheckFor.includes(orderType) ? readIdCheck(salesforce, links, accountId) : undefined,
  ]);
  const [kinds, answer, hasOpenInternetOrder] = await Promise.all([
    kindsOf(standing.services.filter(isLive), catalog, salesforce.listProductKinds),
    account && eligibilityOf(salesforce, store).answer(account, () => standing.address),
    account !== undefined && salesforce.hasOpenInternetOrder(account.id, ownKey),
  ]);
  const today = tokyoDate(Date.now());
  return { catalog, kinds, today, standing, eligibility: answer?.offering, hasOpenInternetOrder, idCheck };
}
