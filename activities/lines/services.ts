import { isLive, type Invoice, type Service } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { lastDayOf } from '../../domain/lines/dates.ts';
import { lineCopies } from '../../domain/lines/copies.ts';
import type { Line } from '../../domain/lines/line.ts';
import { operationKey, type Operation } from '../../domain/lines/operation.ts';
import { isCurrent } from '../../domain/lines/ownership.ts';
import type { ServiceChanges } from '../../providers/whmcs/services.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';

/** Unpaid invoices for the time after a line's end. A `shared` one also bills something else. */
export interface LaterInvoices {
  own: number[];
  shared: number[];
}

export function serviceActivities({ whmcs, store, once }: Dependencies<'whmcs'>) {
  const dropCache = ({ subscription }: Operation): Promise<void> =>
    store.cache.dropQuietly(cacheTags.client(subscription.clientId));

  async function serviceOf({ subscription: { serviceId } }: Operation): Promise<Service> {
    const service = await whmcs.findService(serviceId);
    if (!service) throw new Refusal('WHMCS_REFUSED', { detail: `WHMCS has no service ${serviceId}.` });
    return service;
  }

  /** Once, and only after a lost send can no longer land, so that it never overwrites a later change. */
  async function update(operation: Operation, changes: ServiceChanges): Promise<void> {
    await once.change({
      key: `${operationKey(operation)}.service`,
      send: () => whmcs.updateService(operation.subscription.serviceId, changes),
    });
    await dropCache(operation);
  }

  /** The plan and the add-ons that were ordered with it. None if the plan is deleted, or bills another line by now. */
  async function billedServices({ subscription: { serviceId, msisdn } }: Operation): Promise<Service[]> {
    const plan = await whmcs.findService(serviceId);
    const ownership = await store.lineRegistry.lineOf(serviceId);
    if (!plan || (isCurrent(ownership) && ownership.msisdn !== msisdn)) return [];
    const wasOrdered = ownership?.sfOrderId !== undefined || plan.domain.endsWith('.invalid');
    if (!wasOrdered || !plan.orderId) return [plan];
    return (await whmcs.listServices({ clientid: plan.clientId })).filter(
      ({ id, orderId, recurringAmount }) =>
        id === plan.id || (orderId === plan.orderId && recurringAmount > 0),
    );
  }

  return {
    changeProduct: (change: Operation<'change-plan'>): Promise<void> =>
      update(change, { pid: change.whmcsProductId, recurringamount: change.price.toFixed(2) }),

    storeReissuedLine: async (operation: Operation, line: Line): Promise<void> =>
      update(operation, lineCopies(line, await serviceOf(operation))),

    /** Returns the ids of the services that billed the line. */
    async endServices(operation: Operation): Promise<number[]> {
      const services = await billedServices(operation);
      for (const { id } of services.filter(isLive)) {
        await once.change({
          key: `${operationKey(operation)}.end-${id}`,
          send: () =>
            whmcs.updateService(id, { status: 'Cancelled', terminationdate: lastDayOf(operation.dueAt) }),
          whenUnsure: 'resend',
        });
      }
      await dropCache(operation);
      return services.map(({ id }) => id);
    },

    async findLaterInvoices(
      { subscription, dueAt }: Operation,
      serviceIds: number[],
    ): Promise<LaterInvoices> {
      const isForLine = ({ type, relatedId }: Invoice['items'][number]): boolean =>
        type.endsWith('Hosting') && serviceIds.includes(relatedId);
      const later: LaterInvoices = { own: [], shared: [] };
      for (const id of await whmcs.listUnpaidInvoiceIds(subscription.clientId, lastDayOf(dueAt))) {
        const { items } = await whmcs.getInvoice(id);
        if (items.some(isForLine)) later[items.every(isForLine) ? 'own' : 'shared'].push(id);
      }
      return later;
    },

    cancelLaterInvoice: (operation: Operation, invoiceId: number): Promise<void> =>
      undoInvoice({ whmcs, once }, invoiceId).finally(() => dropCache(operation)),
  };
}

export type ServiceActivities = ReturnType<typeof serviceActivities>;
