import { isLive, type Invoice, type Service } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { lastDayOf } from '../../domain/lines/dates.ts';
import {
  ENDED_STATUSES,
  operationKey,
  type Operation,
  type Subscription,
} from '../../domain/lines/operation.ts';
import { lineNotes, lineNumberOf, type Line } from '../../domain/lines/line.ts';
import type { ServiceChanges } from '../../providers/whmcs/services.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';

export interface LineService {
  subscription: Subscription;
  status: string;
  /** The service has ended, and no other has taken its line over. */
  isUnbilled: boolean;
}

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

  /** The plan and the add-ons that were ordered with it, which carry the same order key as their domain. */
  async function billedServices(operation: Operation): Promise<Service[]> {
    const plan = await serviceOf(operation);
    if (!plan.domain.endsWith('.invalid')) return [plan];
    const ordered = await whmcs.listServices({ clientid: plan.clientId, domain: plan.domain });
    return ordered.filter(
      ({ id, domain, recurringAmount }) => id === plan.id || (domain === plan.domain && recurringAmount > 0),
    );
  }

  /** WHMCS can find another client's service by its domain, but not by its notes. */
  async function isBilledElsewhere(clientid: number, msisdn: string): Promise<boolean> {
    const others = [
      ...(await whmcs.listServices({ clientid })),
      ...(await whmcs.listServices({ domain: msisdn })),
    ];
    return others.some((other) => isLive(other) && lineNumberOf(other) === msisdn);
  }

  return {
    /** Undefined if the service has no line, or none any more. */
    async findLineService(serviceId: number): Promise<LineService | undefined> {
      const service = await whmcs.findService(serviceId);
      const msisdn = service && lineNumberOf(service);
      // The number of a cancelled line may have passed to someone else.
      if (!msisdn || (await store.lineOperations.hasCancelled(serviceId))) return undefined;
      const { clientId, status } = service;
      const user = await store.users.findByClient(clientId);
      return {
        subscription: { serviceId, clientId, msisdn, sfAccountId: user?.sfAccountId },
        status,
        isUnbilled: ENDED_STATUSES.includes(status) && !(await isBilledElsewhere(clientId, msisdn)),
      };
    },

    changeProduct: (change: Operation<'change-plan'>): Promise<void> =>
      update(change, { pid: change.whmcsProductId, recurringamount: change.price.toFixed(2) }),

    storeReissuedLine: async (operation: Operation, line: Line): Promise<void> =>
      update(operation, { notes: lineNotes(line, (await serviceOf(operation)).notes) }),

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
