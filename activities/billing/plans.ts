// Each step records a price change, and then makes it in WHMCS. `settleDifference` follows.
import { isLive, type Service } from '../../domain/billing.ts';
import { toDecimal, toYen } from '../../domain/billing/money.ts';
import { addDays, startOfNextMonth } from '../../domain/billing/periods.ts';
import { endOf, familyPlansAlone, ordinaryPlanFor, repricingOf } from '../../domain/billing/price-changes.ts';
import type { PriceChange } from '../../domain/billing/price-change.ts';
import { rateAddedByWhmcs, withTax } from '../../domain/billing/tax.ts';
import { addOnsToEnd, lastChangeOf } from '../../domain/billing/upkeep.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { classify, productOf, type Product } from '../../domain/catalog.ts';
import { Refusal } from '../../domain/faults.ts';
import { dayOfNews } from '../../domain/lines/dates.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { endSeenAt, isCurrent } from '../../domain/lines/ownership.ts';
import { tokyoDate } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';
import { requireYen } from './currency.ts';
import type { BillingEvent } from './settle.ts';

export interface PlanEnd extends BillingEvent {
  serviceId: number;
  lastDay: string;
  /** The line that has ended with it. */
  msisdn?: string;
  /** When Kaitsu was to end that line. */
  dueAt?: number;
}

/** A family plan that has gone to the full price. */
export interface FamilyNotice extends BillingEvent {
  planName: string;
  from: string;
  /** In yen a month, with tax. */
  price: number;
}

export function priceWrites({ whmcs, store, once }: Dependencies<'whmcs'>) {
  return {
    /** Once, and only after a lost send can no longer land, so that it never overwrites a later change. */
    async reprice({ key, clientId }: BillingEvent, changes: PriceChange[]): Promise<PriceChange | undefined> {
      const [change] = await store.settlements.record(key, changes);
      if (!change) return undefined;
      const { serviceId, productId: pid, price } = change;
      await once.change({
        key: `${key}.service`,
        send: () => whmcs.updateService(serviceId, { pid, recurringamount: toDecimal(price) }),
      });
      await store.cache.dropQuietly(cacheTags.client(clientId));
      return change;
    },

    /** `services` are the client's. One whose end is settled already is not settled again. */
    async end(
      { key, clientId }: BillingEvent,
      ends: PriceChange[],
      services: Service[],
      changes: { status: 'Cancelled' | 'Completed'; terminationdate?: string },
    ): Promise<void> {
      const history = await store.settlements.changesOf(ends.map(({ serviceId }) => serviceId));
      const isBilled = (id: number): boolean =>
        services.some((service) => service.id === id && isLive(service));
      const fresh = ends.filter(
        ({ serviceId: id }) => isBilled(id) || lastChangeOf({ id }, history)?.kind !== 'end',
      );
      for (const { kind, serviceId, from } of await store.settlements.record(key, fresh)) {
        if (kind !== 'end' || !isBilled(serviceId)) continue;
        await once.change({
          key: `${key}.end-${serviceId}`,
          send: () => whmcs.updateService(serviceId, { terminationdate: addDays(from, -1), ...changes }),
          whenUnsure: 'resend',
        });
      }
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },
  };
}

export function planActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store } = dependencies;
  const writes = priceWrites(dependencies);

  /** Undefined if the plan is deleted, or bills another line by now. */
  async function planOf({ serviceId, msisdn }: PlanEnd): Promise<Service | undefined> {
    const ownership = await store.lineRegistry.lineOf(serviceId);
    return isCurrent(ownership) && ownership.msisdn !== msisdn ? undefined : whmcs.findService(serviceId);
  }

  /** A line that was ported out is not owed for the time that staff took to end its plan. */
  async function lastDayServed({ serviceId, lastDay, dueAt = Infinity }: PlanEnd): Promise<string> {
    const seenAt = endSeenAt(await store.lineRegistry.lineOf(serviceId));
    return seenAt !== undefined && seenAt < dueAt && dayOfNews(seenAt) < lastDay
      ? dayOfNews(seenAt)
      : lastDay;
  }

  return {
    /** `catalog` is for a change that an earlier version took, which does not say what the plans cost. */
    async changeProduct(
      change: Operation<'change-plan'>,
      at = Date.now(),
      catalog: Product[] = [],
    ): Promise<void> {
      const { subscription, whmcsProductId, price } = change;
      const service = await whmcs.findService(subscription.serviceId);
      if (!service)
        throw new Refusal('WHMCS_REFUSED', { detail: `WHMCS has no service ${subscription.serviceId}.` });
      const [client, tax] = await Promise.all([whmcs.getClient(service.clientId), whmcs.readTaxOnPrices()]);
      await requireYen(dependencies, client.id, client);
      const name = productOf({ productId: whmcsProductId }, catalog)?.name ?? change.planCode;
      const repricing = repricingOf({
        service,
        to: change.offer ?? { whmcsProductId, name, bookPrice: price },
        from: tokyoDate(at),
        tax,
        history: await store.settlements.changesOf([service.id]),
        bookPriceBefore: change.from?.bookPrice ?? productOf(service, catalog)?.price,
      });
      await writes.reprice({ key: operationKey(change), clientId: client.id }, [repricing]);
    },

    /** They are owed to the end of the month. Instalments go on. */
    async endPlanAndAddOns(end: PlanEnd, catalog: Product[]): Promise<void> {
      const plan = await planOf(end);
      if (!plan) return;
      const services = await whmcs.listServices({ clientid: plan.clientId });
      const ids = services.map(({ id }) => id);
      const priceChanges = await store.settlements.changesOf(ids);
      const facts = { services, catalog, priceChanges, ownerships: await store.lineRegistry.historyOf(ids) };
      const lastDay = await lastDayServed(end);
      const ends = [plan, ...addOnsToEnd(plan, facts)].map((service) =>
        endOf(service, startOfNextMonth(lastDay)),
      );
      await writes.end(end, ends, services, { status: 'Cancelled', terminationdate: lastDay });
    },

    /** When a client's last SIM at the full price has ended, its oldest family plan takes that place. */
    async repriceFamilyPlan(end: PlanEnd, catalog: Product[]): Promise<FamilyNotice | undefined> {
      const event = { key: `${end.key}.family`, clientId: end.clientId };
      const services = await whmcs.listServices({ clientid: end.clientId });
      const ended = services.find(({ id }) => id === end.serviceId);
      const wasMainLine = ended && (end.msisdn !== undefined || classify(ended, catalog).type === 'SIM');
      const [service] = wasMainLine ? familyPlansAlone(services, catalog) : [];
      const family = service && productOf(service, catalog);
      const to = family && ordinaryPlanFor(family, catalog);
      if (!to && (await store.settlements.withKey(event.key)).length === 0) return undefined;

      const tax = await whmcs.readTaxOnPrices();
      const history = await store.settlements.changesOf(service ? [service.id] : []);
      const from = startOfNextMonth(end.lastDay);
      const wanted = to
        ? [repricingOf({ service, to, from, tax, history, bookPriceBefore: family.price })]
        : [];
      const change = await writes.reprice(event, wanted);
      const planName = change && productOf(change, catalog)?.name;
      if (!change || !planName) return undefined;
      return { ...event, planName, from, price: toYen(withTax(change.price, rateAddedByWhmcs(tax))) };
    },
  };
}

export type PlanActivities = ReturnType<typeof planActivities>;
