import { z } from 'zod';
import type { Service } from '../../../domain/billing.ts';
import type { Customer } from '../../../domain/customer.ts';
import { Refusal } from '../../../domain/faults.ts';
import { whmcsId } from '../../../domain/input/records.ts';
import type { Whmcs } from '../../../providers/whmcs/index.ts';

export const SIM = '/api/subscriptions/:id/sim';

export const simParams = z.object({ id: whmcsId });

export async function ownService(whmcs: Whmcs, user: Customer, serviceId: number): Promise<Service> {
  const service = await whmcs.findService(serviceId);
  if (service?.clientId !== user.whmcsClientId) throw new Refusal('NOT_FOUND');
  return service;
}
