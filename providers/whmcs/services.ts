import { z } from 'zod';
import type { Service } from '../../domain/billing.ts';
import type { WhmcsApi } from './api.ts';
import { acknowledged, date, integer, text, wrappedList, yen } from './wire.ts';

const service = z
  .object({
    id: integer,
    clientid: integer,
    orderid: integer,
    pid: integer,
    name: text,
    groupname: text,
    domain: text,
    status: z.string(),
    billingcycle: text,
    recurringamount: yen,
    regdate: date,
    nextduedate: date,
    notes: text,
  })
  .transform((wire): Service => ({
    id: wire.id,
    clientId: wire.clientid,
    orderId: wire.orderid,
    productId: wire.pid,
    productName: wire.name,
    groupName: wire.groupname,
    domain: wire.domain,
    status: wire.status,
    billingCycle: wire.billingcycle,
    recurringAmount: wire.recurringamount,
    registeredOn: wire.regdate,
    nextDueDate: wire.nextduedate,
    notes: wire.notes,
  }));

export const servicesReply = z
  .object({ products: wrappedList('product', service) })
  .transform(({ products }) => products);

export interface ServiceChanges {
  notes?: string;
  pid?: number;
  recurringamount?: string;
  status?: string;
  terminationdate?: string;
}

export function services(api: WhmcsApi) {
  return {
    listServices: (filter: { clientid?: number; serviceid?: number; domain?: string }): Promise<Service[]> =>
      api.readAll('GetClientsProducts', filter, servicesReply),

    findService: async (serviceid: number): Promise<Service | undefined> =>
      (await api.readAll('GetClientsProducts', { serviceid }, servicesReply)).find(
        ({ id }) => id === serviceid,
      ),

    updateService: (serviceid: number, changes: ServiceChanges): Promise<void> =>
      api.write('UpdateClientProduct', { serviceid, ...changes }, acknowledged),
  };
}
