// What the account routes read from the providers, and for how long each is cached.
import { isIssued, type Service } from '../../../domain/billing.ts';
import { rateAddedByWhmcs, type TaxRate } from '../../../domain/billing/tax.ts';
import { cacheTags } from '../../../domain/cache-tags.ts';
import { kindsOf, type ProductKind } from '../../../domain/catalog.ts';
import { HOUR, MINUTE, SECOND } from '../../../domain/time.ts';
import { accountLinks } from '../../../providers/account-links.ts';
import { eligibilityOf, type Answer } from '../../../providers/eligibility.ts';
import { tollFree } from '../../../providers/salesforce/read-toll.ts';
import type { User } from '../../../store/users.ts';
import type { ApiDependencies } from '../../context.ts';

const ofClient = (kind: string, { whmcsClientId }: User, recordId?: number) => ({
  key: [kind, whmcsClientId, recordId ?? 'all'].join(':'),
  tags: [cacheTags.client(whmcsClientId)],
});

/** What Salesforce says of the address that WHMCS holds. */
const ofAddress = (kind: string, { sfAccountId, whmcsClientId }: User) => ({
  key: `${kind}:${sfAccountId}:${whmcsClientId}`,
  tags: [cacheTags.account(sfAccountId), cacheTags.allAccounts, cacheTags.client(whmcsClientId)],
});

export function cachedReads({ store, salesforce, whmcs }: ApiDependencies) {
  const { cache } = store;
  const links = accountLinks(salesforce, store.users);
  const eligibility = eligibilityOf(salesforce, store);
  const readAddress = async (user: User) => (await whmcs.getClient(user.whmcsClientId)).address;
  const ofCatalog = <T>(key: string, fetch: () => Promise<T>) =>
    cache.read({ key, tags: [cacheTags.catalog], lifetime: 'until-dropped', fetch: () => tollFree(fetch) });
  const catalog = () => ofCatalog('catalog', salesforce.listProducts);
  const eligibilityAnswer = (user: User): Promise<Answer> =>
    cache.read({
      ...ofAddress('eligibility', user),
      lifetime: 'until-dropped',
      async fetch(): Promise<Answer> {
        const [account] = await links.read(user.sfAccountId, (id) => salesforce.findAccounts({ id }));
        return account ? eligibility.answer(account, () => readAddress(user)) : { awaitsCase: false };
      },
      keepIf: ({ awaitsCase }) => !awaitsCase,
    });

  return {
    catalog,

    kindsOf: async (services: Service[]): Promise<ProductKind[]> =>
      kindsOf(services, await catalog(), () => ofCatalog('product-kinds', salesforce.listProductKinds)),

    eligibilityAnswer,

    /** The offering type that the customer's present address can get. */
    eligibility: async (user: User): Promise<string | null> =>
      (await eligibilityAnswer(user)).offering ?? null,

    /** Cases send no change events, so this has a lifetime. */
    isAwaitingCheck: (user: User) =>
      cache.read({
        ...ofAddress('eligibility-check', user),
        lifetime: 5 * MINUTE,
        async fetch() {
          const open = await links.read(user.sfAccountId, salesforce.findOpenRequests);
          return eligibility.isAsked(user.sfAccountId, open, () => readAddress(user));
        },
      }),

    profile: (user: User) =>
      cache.read({
        ...ofClient('profile', user),
        lifetime: 30 * MINUTE,
        async fetch() {
          const { phone, company, address } = await whmcs.getClient(user.whmcsClientId);
          return { phone, company, address };
        },
      }),

    payMethods: (user: User) =>
      cache.read({
        ...ofClient('pay-methods', user),
        lifetime: 15 * MINUTE,
        fetch: () => whmcs.listPayMethods(user.whmcsClientId),
        // A customer who has just added a card in WHMCS must find it here.
        keepIf: whmcs.canAnyPay,
      }),

    gateways: () =>
      cache.read({ key: 'gateways', tags: [], lifetime: HOUR, fetch: () => whmcs.listGateways() }),

    /** The tax that WHMCS adds to the amounts that it holds. Kept beside the client's services, so that the two agree. */
    addedTaxRate: async (user: User): Promise<TaxRate> =>
      whmcs.priceBookRate &&
      rateAddedByWhmcs(
        await cache.read({ ...ofClient('tax', user), lifetime: 5 * MINUTE, fetch: whmcs.readTax }),
      ),

    /** Newest first. */
    invoices: (user: User) =>
      cache.read({
        ...ofClient('invoices', user),
        lifetime: 90 * SECOND,
        fetch: async () => (await whmcs.listClientInvoices(user.whmcsClientId)).filter(isIssued).reverse(),
      }),

    invoice: (user: User, id: number) =>
      cache.read({
        ...ofClient('invoice', user, id),
        lifetime: 5 * MINUTE,
        async fetch() {
          const invoice = await whmcs.findClientInvoice(user.whmcsClientId, id);
          return invoice && isIssued(invoice) ? invoice : undefined;
        },
      }),

    services: (user: User) =>
      cache.read({
        ...ofClient('services', user),
        lifetime: 5 * MINUTE,
        fetch: () => whmcs.listServices({ clientid: user.whmcsClientId }),
      }),

    service: (user: User, id: number) =>
      cache.read({
        ...ofClient('service', user, id),
        lifetime: 10 * MINUTE,
        fetch: () => whmcs.findClientService(user.whmcsClientId, id),
      }),
  };
}
