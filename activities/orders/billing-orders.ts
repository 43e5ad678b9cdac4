import type { BillingStanding, Service } from '../../domain/billing.ts';
import { serviceIdsOf } from '../../domain/billing/order-lines.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { Refusal } from '../../domain/faults.ts';
import { attemptKey, billingOrderKey, orderDomain, type Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { ApprovedOrder, Billing } from '../../domain/orders/order.ts';
import { refusedWith } from '../../providers/call.ts';
import { readStanding } from '../../providers/cart-facts.ts';
import { sha256 } from '../../store/hashes.ts';
import { chargeHolds } from '../billing/charge-holds.ts';
import { noteCurrency, requireYen } from '../billing/currency.ts';
import type { Dependencies } from '../dependencies.ts';
import { copyLineToService } from '../lines/line-copies.ts';
import { undoInvoice } from '../undo-invoice.ts';
import { checkStoredOrder } from './stored-order.ts';

/** A WHMCS order as the ledger holds it. `terms` is a hash of what was ordered. */
type Placed = Omit<Billing, 'serviceIds'> & Partial<Billing> & { terms?: string };

export function billingOrderActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store, once, findings } = dependencies;
  const holds = chargeHolds(dependencies);

  async function servicesOf(attempt: Attempt): Promise<Service[]> {
    const domain = orderDomain(attempt);
    return (await whmcs.listServices({ domain })).filter((service) => service.domain === domain);
  }

  const orderWrite = (attempt: Attempt) => ({
    key: billingOrderKey(attempt),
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

  async function cancelPlaced({ clientId, orderId, invoiceId }: Placed): Promise<void> {
    await moveOrder(
      orderId,
      () => whmcs.cancelOrder(orderId),
      (status) => status !== 'Active' && status !== 'Pending',
    );
    if (invoiceId) await undoInvoice(dependencies, invoiceId);
    await store.cache.dropQuietly(cacheTags.client(clientId));
  }

  return {
    async readStanding(clientId: number, promoCode?: string): Promise<BillingStanding> {
      const standing = await readStanding(whmcs, clientId, promoCode);
      await noteCurrency(findings, clientId, standing);
      return standing;
    },

    hasPayMethod: async (clientId: number): Promise<boolean> =>
      whmcs.canAnyPay(await whmcs.listPayMethods(clientId)),

    /** `holdCharges` first keeps WHMCS's cron from the client's card, until `collectFirstInvoice` or the undo. */
    async addOrder(
      approved: ApprovedOrder,
      attempt: Attempt,
      { holdCharges = false } = {},
    ): Promise<Billing> {
      const { whmcsClientId: clientId, promoCode, items } = approved;
      const tax = await whmcs.readTaxOnPrices();
      const client = await (holdCharges ? holds.take(clientId, attempt) : whmcs.getClient(clientId));
      const order = { clientId, domain: orderDomain(attempt), promoCode, items };
      const terms = sha256(JSON.stringify(order));
      const write = orderWrite(attempt);
      const placed = await once.write<Placed>({
        ...write,
        attempt,
        async send() {
          await requireYen(dependencies, clientId, client);
          return { clientId, terms, ...(await whmcs.addOrder(order, tax)) };
        },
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

      const lines = await checkStoredOrder(dependencies, approved, {
        ...placed,
        tax,
        isTaxExempt: client.isTaxExempt,
        readServices: async () =>
          (await servicesOf(attempt)).filter(({ orderId }) => orderId === placed.orderId),
      });
      const billing = { ...placed, terms, tax, serviceIds: serviceIdsOf(lines) };
      await store.ledger.amend(write.key, billing);
      return billing;
    },

    async cancelOrder(attempt: Attempt): Promise<void> {
      await store.lineRegistry.release(attempt);
      const placed = await once.findForUndo(orderWrite(attempt));
      if (placed) await cancelPlaced(placed);
      await holds.release(attemptKey(attempt));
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
