import { isLive, type BillingStanding, type Service } from '../../domain/billing.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, orderDomain, type Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { ApprovedOrder, BillableItem, Billing } from '../../domain/orders/order.ts';
import { refusedWith } from '../../providers/call.ts';
import { readStanding } from '../../providers/cart-facts.ts';
import { sha256 } from '../../store/hashes.ts';
import type { Dependencies } from '../dependencies.ts';
import { copyLineToService } from '../lines/line-copies.ts';
import { undoInvoice } from '../undo-invoice.ts';

/** A WHMCS order as the ledger holds it. `terms` is a hash of what was ordered. */
type Placed = Omit<Billing, 'serviceIds'> & Partial<Billing> & { terms?: string };

/** Pairs each item with its service. WHMCS may skip a line that it dislikes, and promises no order. */
function matchServices(items: BillableItem[], services: Service[]): Billing['serviceIds'] {
  const unmatched = services.filter(isLive).sort((a, b) => a.id - b.id);
  const incomplete = (problem: string): Refusal =>
    new Refusal('WHMCS_ORDER_INCOMPLETE', { detail: `The WHMCS order ${problem}.` });
  const serviceIds: Billing['serviceIds'] = {};
  for (const item of items) {
    for (let unit = 0; unit < item.quantity; unit++) {
      const service = unmatched.find(({ productId }) => productId === item.whmcsProductId);
      if (!service) throw incomplete(`lacks a line for product ${item.whmcsProductId}`);
      unmatched.splice(unmatched.indexOf(service), 1);
      serviceIds[item.id] ??= service.id;
    }
  }
  if (unmatched.length > 0) throw incomplete('has lines that the Order has not');
  return serviceIds;
}

export function billingOrderActivities({ whmcs, store, once }: Dependencies<'whmcs'>) {
  async function servicesOf(attempt: Attempt): Promise<Service[]> {
    const domain = orderDomain(attempt);
    return (await whmcs.listServices({ domain })).filter((service) => service.domain === domain);
  }

  const orderWrite = (attempt: Attempt) => ({
    key: `${attemptKey(attempt)}.whmcs-order`,
    async look(): Promise<Placed | undefined> {
      const [service] = await servicesOf(attempt);
      return (
        service && {
          clientId: service.clientId,
          orderId: service.orderId,
          invoiceId: (await whmcs.findOrder(service.orderId))?.invoiceId,
        }
      );
    },
  });

  /** One refusal covers "done already", "missing" and "moved by someone else", so the order itself is asked. */
  async function moveOrder(
    orderId: number,
    move: () => Promise<void>,
    isThere: (status?: string) => boolean,
  ): Promise<void> {
    try {
      await move();
    } catch (error) {
      if (!refusedWith(error, 'Order ID not found') || !isThere((await whmcs.findOrder(orderId))?.status))
        throw error;
    }
  }

  return {
    readStanding: (clientId: number): Promise<BillingStanding> => readStanding(whmcs, clientId),

    hasPayMethod: async (clientId: number): Promise<boolean> =>
      whmcs.canAnyPay(await whmcs.listPayMethods(clientId)),

    async addOrder(
      { whmcsClientId: clientId, promoCode, items }: ApprovedOrder,
      attempt: Attempt,
    ): Promise<Billing> {
      const order = { clientId, domain: orderDomain(attempt), promoCode, items };
      const terms = sha256(JSON.stringify(order));
      const write = orderWrite(attempt);
      const placed = await once.write<Placed>({
        ...write,
        attempt,
        send: async () => ({ clientId, terms, ...(await whmcs.addOrder(order, await whmcs.readTax())) }),
      });
      await store.cache.dropQuietly(cacheTags.client(clientId));

      // An earlier run has been here, and was reset or terminated.
      if (
        placed.serviceIds &&
        (await store.processes.standing(attempt.process)).progress === 'irreversible'
      ) {
        return { ...placed, serviceIds: placed.serviceIds };
      }
      if (placed.serviceIds && !(await store.processes.isOpen(attempt)))
        throw new Refusal('ATTEMPT_SUPERSEDED');
      if ((placed.terms ?? terms) !== terms) throw new Refusal('ORDER_CHANGED');

      const services = (await servicesOf(attempt)).filter(({ orderId }) => orderId === placed.orderId);
      const billing = { ...placed, terms, serviceIds: matchServices(items, services) };
      await store.ledger.amend(write.key, billing);
      return billing;
    },

    async cancelOrder(attempt: Attempt): Promise<void> {
      await store.lineRegistry.release(attempt);
      const placed = await once.findForUndo(orderWrite(attempt));
      if (!placed) return;
      const { clientId, orderId, invoiceId } = placed;
      await moveOrder(
        orderId,
        () => whmcs.cancelOrder(orderId),
        (status) => status !== 'Active' && status !== 'Pending',
      );
      if (invoiceId) await undoInvoice({ whmcs, once }, invoiceId);
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },

    async acceptOrder({ clientId, orderId }: Billing): Promise<void> {
      await moveOrder(
        orderId,
        () => whmcs.acceptOrder(orderId),
        (status) => status === 'Active',
      );
      await store.cache.dropQuietly(cacheTags.client(clientId));
    },

    readInvoiceNumber: async ({ invoiceId }: Billing): Promise<string | undefined> =>
      invoiceId ? (await whmcs.getInvoice(invoiceId)).invoiceNumber : undefined,

    /** Once, so that a reset does not put an old ICCID over that of a reissued SIM. */
    async storeLine(
      { id, items }: ApprovedOrder,
      { clientId, serviceIds }: Billing,
      line: Line,
    ): Promise<void> {
      const serviceId = serviceIds[items.find(({ isPlan }) => isPlan)?.id ?? ''];
      if (!serviceId) throw new Refusal('WHMCS_ORDER_INCOMPLETE', { detail: 'The WHMCS order has no plan.' });
      await store.lineRegistry.completeClaim(id, { serviceId, clientId }, line);
      await once.change({
        key: `service-${serviceId}.line`,
        send: () => copyLineToService(whmcs, serviceId, line),
        whenUnsure: 'resend',
      });
    },
  };
}

export type BillingOrderActivities = ReturnType<typeof billingOrderActivities>;
