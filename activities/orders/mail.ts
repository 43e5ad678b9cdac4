import { shownPrice } from '../../domain/billing/tax.ts';
import type { BillingCycle } from '../../domain/catalog.ts';
import type { ErrorCode } from '../../domain/errors.ts';
import { processIds } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import { toldCode } from '../../domain/orders/endings.ts';
import type { Notice } from '../../domain/orders/fulfilment.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { letter, type Letter } from '../../providers/mail/letters.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

export function orderMailActivities(dependencies: Dependencies<'mail'>) {
  const { mailer, store } = dependencies;

  /** The login is read now, since its email or language may have changed while the mail waited. */
  async function about(order: ApprovedOrder | Notice, name: string, mail: Letter): Promise<void> {
    const user = await ('whmcsClientId' in order
      ? store.users.findByClient(order.whmcsClientId)
      : store.users.findByAccount(order.accountId));
    const key = `${processIds.order(order.id)}.${name}-mail`;
    await sendOnce(dependencies, key, user ?? { email: order.email }, mail);
  }

  function withPrices({ orderNumber, items }: ApprovedOrder) {
    const total = (cycle: BillingCycle): number | undefined =>
      items
        .filter(({ billingCycle }) => billingCycle === cycle)
        .reduce((sum, { price, quantity }) => sum + shownPrice(price, mailer.priceBookRate) * quantity, 0) ||
      undefined;
    return { orderNumber, monthlyPrice: total('Monthly'), oneTimePrice: total('Onetime') };
  }

  return {
    sendPayMethodNeeded: (order: ApprovedOrder): Promise<void> =>
      about(order, 'pay-method', letter('pay-method-needed', withPrices(order))),

    /** One for an Order, however often staff retry it, and one more if it then waits for a card in vain. */
    sendFailed: (order: Notice, code: ErrorCode): Promise<void> =>
      about(
        order,
        code === 'PAYMENT_METHOD_OVERDUE' ? 'overdue' : 'failed',
        letter('order-failed', { ...order, reason: toldCode(code) }),
      ),

    sendClosed: (order: Notice): Promise<void> =>
      about(
        order,
        'closed',
        letter(order.status === 'Rejected' ? 'order-rejected' : 'order-cancelled', order),
      ),

    sendActivated: (order: ApprovedOrder, invoiceNumber?: string): Promise<void> =>
      about(order, 'activated', letter('order-activated', { ...withPrices(order), invoiceNumber })),

    sendEsimActivated: (order: ApprovedOrder, { msisdn, eid = '' }: Line): Promise<void> =>
      about(order, 'esim', letter('esim-activated', { msisdn, eid })),
  };
}

export type OrderMailActivities = ReturnType<typeof orderMailActivities>;
