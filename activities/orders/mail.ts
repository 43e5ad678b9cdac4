import type { ErrorCode } from '../../domain/errors.ts';
import { processIds } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import { failureMessage, REJECTION_MESSAGE } from '../../domain/orders/endings.ts';
import type { Notice } from '../../domain/orders/fulfilment.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { maskDigits } from '../../domain/text.ts';
import * as messages from '../../providers/mail/order-messages.ts';
import type { Message } from '../../providers/mail/message.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

export function orderMailActivities(dependencies: Dependencies<'mail'>) {
  const aboutOrder = (
    order: Pick<ApprovedOrder, 'id' | 'email'>,
    name: string,
    message: Message,
  ): Promise<void> =>
    sendOnce(dependencies, `${processIds.order(order.id)}.${name}-mail`, order.email, message);

  return {
    sendPayMethodNeeded: (order: ApprovedOrder): Promise<void> =>
      aboutOrder(order, 'pay-method', messages.payMethodNeeded(order.orderNumber)),

    sendFailed: (order: Notice, code: ErrorCode): Promise<void> =>
      aboutOrder(order, 'failed', messages.orderFailed(order.orderNumber, failureMessage(code))),

    sendClosed: (order: Notice): Promise<void> =>
      aboutOrder(
        order,
        'closed',
        order.status === 'Rejected'
          ? messages.orderRejected(order.orderNumber, REJECTION_MESSAGE)
          : messages.orderCancelled(order.orderNumber),
      ),

    sendActivated: (order: ApprovedOrder, invoiceNumber?: string): Promise<void> =>
      aboutOrder(order, 'activated', messages.orderActivated(order.orderNumber, invoiceNumber)),

    sendEsimActivated: (order: ApprovedOrder, { msisdn, eid = '' }: Line): Promise<void> =>
      aboutOrder(order, 'esim', messages.esimActivated(msisdn, maskDigits(eid))),
  };
}

export type OrderMailActivities = ReturnType<typeof orderMailActivities>;
