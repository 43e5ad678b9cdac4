import { isPlan } from '../../domain/billing/add-ons.ts';
import { addDays, startOfNextMonth } from '../../domain/billing/periods.ts';
import type { PriceChange } from '../../domain/billing/price-change.ts';
import { endOf, restorationOf } from '../../domain/billing/price-changes.ts';
import {
  addOnsEndedByStaff,
  finishedInstalments,
  plansEndedByStaff,
  restoredServices,
  unfinishedUpkeep,
  upkeepKey,
} from '../../domain/billing/upkeep.ts';
import type { Product } from '../../domain/catalog.ts';
import type { Dependencies } from '../dependencies.ts';
import { priceWrites, type PlanEnd } from './plans.ts';
import type { BillingEvent } from './settle.ts';

export interface Upkeep {
  ends: PlanEnd[];
  /** Recorded and made in WHMCS. Only their settling is left. */
  events: BillingEvent[];
}

export function upkeepActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store } = dependencies;
  return {
    /** Ends the instalments that are paid off, and finds the services that staff have ended or restored. */
    async reviewServices(clientId: number, lastDay: string, catalog: Product[]): Promise<Upkeep> {
      const services = await whmcs.listServices({ clientid: clientId });
      const ids = services.map(({ id }) => id);
      const priceChanges = await store.settlements.changesOf(ids);
      const facts = { services, catalog, priceChanges, ownerships: await store.lineRegistry.historyOf(ids) };
      // A service can end and be restored any number of times.
      const eventFor = (id: number): BillingEvent => ({
        key: `${upkeepKey(id)}change-${priceChanges.filter(({ serviceId }) => serviceId === id).length}`,
        clientId,
      });

      for (const { service, end } of restoredServices(facts))
        await store.settlements.record(eventFor(service.id).key, [restorationOf(service, end, lastDay)]);
      for (const addOn of addOnsEndedByStaff(facts))
        await store.settlements.record(eventFor(addOn.id).key, [endOf(addOn, startOfNextMonth(lastDay))]);
      for (const end of finishedInstalments(facts)) {
        const event = { key: `${upkeepKey(end.serviceId)}paid-off-${end.from}`, clientId };
        await priceWrites(dependencies).end(event, [end], services, { status: 'Completed' });
      }

      const unfinished = unfinishedUpkeep(await store.settlements.changesOf(ids));
      const isPlanEnd = ({ kind, serviceId }: PriceChange): boolean =>
        kind === 'end' && services.some((service) => service.id === serviceId && isPlan(service, catalog));
      return {
        ends: [
          ...unfinished
            .filter(isPlanEnd)
            .map(({ key, serviceId, from }) => ({ key, clientId, serviceId, lastDay: addDays(from, -1) })),
          ...plansEndedByStaff(facts).map(({ id }) => ({ ...eventFor(id), serviceId: id, lastDay })),
        ],
        events: unfinished.filter((change) => !isPlanEnd(change)).map(({ key }) => ({ key, clientId })),
      };
    },
  };
}

export type UpkeepActivities = ReturnType<typeof upkeepActivities>;
