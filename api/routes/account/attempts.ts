// What Kaitsu's attempts have made in WHMCS, by the ledger. What an undo has cancelled means nothing to a customer.
import { z } from 'zod';
import type { InvoiceSummary, Service } from '../../../domain/billing.ts';
import {
  billingOrderKey,
  orderKeyOf,
  processIds,
  topUpInvoiceKey,
  withCapitals,
} from '../../../domain/ids.ts';
import type { Store } from '../../../store/index.ts';
import { processOf } from '../../../workflows/lines/ownership.ts';

const placed = z.object({ orderId: z.int(), invoiceId: z.int().optional() });

const isCancelled = ({ status }: { status: string }): boolean => status === 'Cancelled';

export function attemptReads({ ledger, lineOperations }: Store) {
  /** The WHMCS order of each attempt at these Orders. */
  async function billingOrders(sfOrderIds: string[]) {
    const writes = sfOrderIds.length > 0 ? await ledger.doneIn(sfOrderIds.map(processIds.order)) : [];
    return writes
      .filter((write) => write.key === billingOrderKey(write))
      .map(({ result, isUndone }) => ({ ...placed.parse(result), isUndone }));
  }

  async function undoneOrders(services: Service[]) {
    const keys = services.filter(isCancelled).flatMap((service) => orderKeyOf(service) ?? []);
    return (await billingOrders(keys.map(withCapitals))).filter(({ isUndone }) => isUndone);
  }

  async function undoneTopUpInvoices(services: Service[]): Promise<number[]> {
    const topUps = await lineOperations.failedTopUps(services.map(({ id }) => id));
    return (await ledger.doneIn(topUps.map((topUp) => processOf(topUp, 'quota'))))
      .filter((write) => write.isUndone && write.key === topUpInvoiceKey(write))
      .map(({ result }) => z.int().parse(result));
  }

  return {
    billingOrders,

    async withoutUndoneServices(services: Service[]): Promise<Service[]> {
      const undone = (await undoneOrders(services)).map(({ orderId }) => orderId);
      return services.filter((service) => !isCancelled(service) || !undone.includes(service.orderId));
    },

    /** One that was paid before the undo stays, since it explains a charge and its credit. */
    async withoutUndoneInvoices(
      invoices: InvoiceSummary[],
      readServices: () => Promise<Service[]>,
    ): Promise<InvoiceSummary[]> {
      if (!invoices.some(isCancelled)) return invoices;
      const services = await readServices();
      const [orders, ofTopUps] = await Promise.all([undoneOrders(services), undoneTopUpInvoices(services)]);
      const undone = [...orders.map(({ invoiceId }) => invoiceId), ...ofTopUps];
      return invoices.filter((invoice) => !isCancelled(invoice) || !undone.includes(invoice.id));
    },
  };
}
