import type { Invoice } from '../../domain/billing.ts';
import { settleFirstPeriod } from '../../domain/billing/first-period.ts';
import { linesOf, monthlyAmountOf } from '../../domain/billing/invoiced-days.ts';
import { ZERO } from '../../domain/billing/money.ts';
import { startOf } from '../../domain/billing/price-changes.ts';
import { NOTHING } from '../../domain/billing/settlement.ts';
import { billedPrice } from '../../domain/billing/tax.ts';
import { processIds } from '../../domain/ids.ts';
import type { ApprovedOrder, Billing } from '../../domain/orders/order.ts';
import type { Dependencies } from '../dependencies.ts';
import { bookDifference } from './settle.ts';

/**
 * Records the prices that an order's services start at, and credits what its invoice bills before `liveOn`.
 * Returns the invoice as it then stands.
 */
export async function settleFirstPeriods(
  dependencies: Dependencies<'whmcs'>,
  { id, items, instalmentIds = [] }: ApprovedOrder,
  { clientId: orderedBy, orderId, invoiceId, tax: pricedWith }: Billing,
  liveOn: string,
): Promise<Invoice | undefined> {
  const { whmcs, store } = dependencies;
  const key = `${processIds.order(id)}.start`;
  const [listed, tax, invoice] = await Promise.all([
    whmcs.listServices({ clientid: orderedBy }),
    pricedWith ?? whmcs.readTaxOnPrices(),
    invoiceId ? whmcs.getInvoice(invoiceId) : undefined,
  ]);
  // Staff may have merged the client since the order was placed.
  const clientId = invoice?.clientId ?? orderedBy;
  const services = clientId === orderedBy ? listed : await whmcs.listServices({ clientid: clientId });
  for (const service of services.filter((each) => each.orderId === orderId)) {
    const item = items.find(({ whmcsProductId }) => whmcsProductId === service.productId);
    if (item?.billingCycle !== 'Monthly' || instalmentIds.includes(item.id)) continue;
    const listPrice = billedPrice(item.price, tax);
    await store.settlements.record(key, [startOf(service, liveOn, listPrice)]);
    const [line] = (invoice && linesOf(service, [invoice])) ?? [];
    // The price before any promotion. A part month's line does not show it, and nor does the service.
    const price =
      (line && monthlyAmountOf({ ...line, promo: ZERO })) ??
      (service.promoId ? listPrice : service.recurringSen);
    const outcome = line ? settleFirstPeriod(line, price, liveOn) : NOTHING;
    await store.settlements.conclude(
      key,
      service.id,
      outcome,
      await store.settlements.ofServices([service.id]),
    );
  }
  const { isCredited } = await bookDifference(dependencies, { key, clientId });
  return invoice && isCredited ? whmcs.getInvoice(invoice.id) : invoice;
}
