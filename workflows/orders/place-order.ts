import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { CancellationScope, startChild } from '@temporalio/workflow';
import type { OrderPlacement } from '../../domain/orders/order.ts';
import { supervise, withPolicy } from '../runtime/index.ts';
import { orderFulfilment } from './fulfilment.ts';
import { orderRunOptions } from './options.ts';
import { salesforce, whmcs } from './steps.ts';

/** Checks a cart, creates its Order, and leaves a run waiting for the approval. Returns the Order's id. */
export function placeOrder(placement: OrderPlacement): Promise<string> {
  return supervise('customerWaiting', async () => {
    const standing = await withPolicy('quickCheck', () =>
      whmcs.readStanding(placement.customer.whmcsClientId, placement.cart.promoCode),
    );
    const products = await withPolicy('quickCheck', () => salesforce.priceCart(placement, standing));

    // An Order has no undo, so from here the run finishes even if it is cancelled.
    return CancellationScope.nonCancellable(async () => {
      const sfOrderId = await salesforce.createOrder(placement, products, standing.address);
      await awaitApproval(sfOrderId, placement.customer.sfAccountId);
      return sfOrderId;
    });
  });
}

async function awaitApproval(sfOrderId: string, sfAccountId: string): Promise<void> {
  await startChild(orderFulfilment, {
    ...orderRunOptions(sfOrderId, sfAccountId),
    parentClosePolicy: 'ABANDON',
    workflowIdReusePolicy: 'REJECT_DUPLICATE',
  }).catch((error: unknown) => {
    // A quick approval, or an earlier run of this request, has started it already.
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  });
}
