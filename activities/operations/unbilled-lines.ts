import { isLive } from '../../domain/billing.ts';
import { ENDED_STATUSES } from '../../domain/lines/operation.ts';
import { lineNumberOf } from '../../domain/lines/line.ts';
import type { Dependencies } from '../dependencies.ts';

export interface EndedService {
  serviceId: number;
  msisdn: string;
}

export function endedServiceActivities({ whmcs, store }: Dependencies<'whmcs'>) {
  return {
    /** Those whose line no other service bills, and that Kaitsu has not been told to end. */
    async listEndedServices(): Promise<EndedService[]> {
      const services = await whmcs.listServices({});
      const billed = new Set(services.filter(isLive).map(lineNumberOf));
      const inHand = new Set(await store.lineOperations.servicesBeingEnded());
      return services.flatMap((service) => {
        const msisdn = lineNumberOf(service);
        const isEnded = ENDED_STATUSES.includes(service.status) && !inHand.has(service.id);
        return msisdn && isEnded && !billed.has(msisdn) ? [{ serviceId: service.id, msisdn }] : [];
      });
    },
  };
}

export function livingLineActivities({ freebit }: Dependencies<'freebit'>) {
  return {
    keepLiving: async (services: EndedService[]): Promise<EndedService[]> => {
      const living: EndedService[] = [];
      for (const service of services) {
        if ((await freebit.findLine(service.msisdn))?.state === 'active') living.push(service);
      }
      return living;
    },
  };
}

export type EndedServiceActivities = ReturnType<typeof endedServiceActivities>;
export type LivingLineActivities = ReturnType<typeof livingLineActivities>;
