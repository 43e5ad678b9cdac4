import type { Client } from '@temporalio/client';
import { orderFulfilment } from '../workflows/index.ts';
import { approve, type Approval } from '../workflows/messages.ts';
import { orderRunOptions } from '../workflows/orders/options.ts';

/** Signals an order's run, and starts it if it is not running. Returns the workflow id. */
export async function signalApproval(client: Client, sfOrderId: string, approval: Approval): Promise<string> {
  const options = { ...orderRunOptions(sfOrderId), signal: approve, signalArgs: [approval] as [Approval] };
  return (await client.workflow.signalWithStart(orderFulfilment, options)).workflowId;
}
