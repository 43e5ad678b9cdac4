import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { lineCopies } from '../../domain/lines/copies.ts';
import type { Line } from '../../domain/lines/line.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import type { Dependencies } from '../dependencies.ts';

export function serviceActivities({ whmcs, store, once }: Dependencies<'whmcs'>) {
  return {
    /** Once, and only after a lost send can no longer land, so that it never overwrites a later change. */
    async storeReissuedLine(operation: Operation, line: Line): Promise<void> {
      const { serviceId, clientId } = operation.subscription;
      const service = await whmcs.findService(serviceId);
      if (!service) throw new Refusal('WHMCS_REFUSED', { detail: `WHMCS has no service ${serviceId}.` });
      await once.change({
        key: `${operationKey(operation)}.service`,
        send: () => whmcs.updateService(serviceId, lineCopies(line, service)),
      });
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },
  };
}

export type ServiceActivities = ReturnType<typeof serviceActivities>;
