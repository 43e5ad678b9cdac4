import { isLive, type Service } from '../../domain/billing.ts';
import { addOnsOf, optionDomainPrefix } from '../../domain/billing/add-ons.ts';
import { nextRenewal } from '../../domain/billing/invoiced-days.ts';
import { billingOfOptions } from '../../domain/billing/paid-options.ts';
import { additionOf, endOf, type Offer } from '../../domain/billing/price-changes.ts';
import type { Books } from '../../domain/billing/price-change.ts';
import { billedPrice } from '../../domain/billing/tax.ts';
import type { Product } from '../../domain/catalog.ts';
import { Refusal } from '../../domain/faults.ts';
import type { Line } from '../../domain/lines/line.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { tokyoDate } from '../../domain/time.ts';
import { readBooks } from '../../providers/books.ts';
import { sha256 } from '../../store/hashes.ts';
import type { Dependencies } from '../dependencies.ts';
import { requireYen } from './currency.ts';
import { followingMerge } from './merged-client.ts';
import { priceWrites } from './plans.ts';

export function optionActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store, once } = dependencies;

  /** A host name, whose parts are short. */
  const domainOf = (key: string, plan: Service, { whmcsProductId }: Offer): string =>
    `${optionDomainPrefix(plan.id)}${sha256(`${key}.${whmcsProductId}`).slice(0, 16)}.invalid`;

  /** Orders the add-on with no invoice, and has it renew with its plan. The days until then are settled. */
  async function addOption(
    key: string,
    plan: Service,
    offer: Offer,
    books: Books,
    today: string,
  ): Promise<void> {
    const { whmcsProductId, bookPrice: price } = offer;
    const { clientId } = plan;
    const domain = domainOf(key, plan, offer);
    const find = async (): Promise<Service | undefined> =>
      (await whmcs.listServices({ domain })).find((service) => service.domain === domain);
    await once.change({
      key: `${key}.order-${whmcsProductId}`,
      async send() {
        await requireYen(dependencies, clientId, books);
        const item = {
          whmcsProductId,
          price,
          billingCycle: 'Monthly',
          quantity: 1,
          configOptions: {},
        } as const;
        await whmcs.addOrder({ clientId, domain, items: [item], hasNoInvoice: true }, books.tax);
      },
      hasHappened: async () => (await find()) !== undefined,
    });
    const addOn = await find();
    if (!addOn)
      throw new Refusal('WHMCS_ORDER_INCOMPLETE', { detail: `WHMCS has no service for ${offer.name}.` });

    await store.settlements.record(key, [additionOf(addOn, today, billedPrice(price, books.tax))]);
    await once.change({
      key: `${key}.due-${addOn.id}`,
      send: () => whmcs.updateService(addOn.id, { nextduedate: nextRenewal(plan, books.invoices, today) }),
    });
    if (addOn.status === 'Pending') await whmcs.acceptOrder(addOn.orderId);
  }

  return {
    /** Gives each option that has come on its add-on, and ends the add-on of each that has gone off. */
    async billOptions(
      change: Operation<'features'>,
      before: Line,
      at: number,
      catalog: Product[],
    ): Promise<void> {
      const { subscription, voice = {}, offers = {} } = change;
      const books = await followingMerge(whmcs, subscription, (clientId) => readBooks(whmcs, clientId));
      const plan = books.services.find(({ id }) => id === subscription.serviceId);
      if (!plan || !isLive(plan)) return;
      const event = { key: operationKey(change), clientId: plan.clientId };

      // An add-on that an earlier try of this step has made may be half made.
      const ownDomains = Object.values(offers).map((offer) => domainOf(event.key, plan, offer));
      const { services } = books;
      const ownerships = await store.lineRegistry.historyOf(services.map(({ id }) => id));
      const addOns = addOnsOf(plan, { services, catalog, ownerships }).filter(
        ({ domain }) => !ownDomains.includes(domain),
      );
      const { toAdd, toEnd } = billingOfOptions({ voice, before, offers }, addOns, catalog);
      const today = tokyoDate(at);
      for (const offer of toAdd) await addOption(event.key, plan, offer, books, today);
      const ends = toEnd.map((addOn) => endOf(addOn, today));
      await priceWrites(dependencies).end(event, ends, services, {
        status: 'Cancelled',
        terminationdate: today,
      });
    },
  };
}

export type OptionActivities = ReturnType<typeof optionActivities>;
