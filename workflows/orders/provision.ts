import { processIds } from '../../domain/ids.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { activateLine } from '../lines/activation.ts';
import { insist, inShortRounds, optional, saga, together } from '../saga.ts';
import { confirmUnchanged } from './reading.ts';
import { mail, salesforce, whmcs } from './steps.ts';

/** Bills an approved order and switches its service on. */
export async function provision(order: ApprovedOrder, mayHaveChanged: () => boolean): Promise<void> {
  const { sim } = order;
  const recheck = (): Promise<void> => confirmUnchanged(order);

  const { billing, line } = await saga(
    processIds.order(order.id),
    async (undo, attempt) => {
      undo(() => whmcs.cancelOrder(attempt));
      const billing = await whmcs.addOrder(order, attempt);
      if (mayHaveChanged()) await recheck();
      // A line cannot be taken back, so this is the last step that may fail the order.
      const line = sim && (await inShortRounds(() => activateLine(sim, attempt)));
      return { billing, line };
    },
    { recheck },
  );

  await insist(() =>
    together(whmcs.acceptOrder(billing), line ? whmcs.storeLine(order, billing, line) : Promise.resolve()),
  );
  await insist(() => salesforce.markActivated(order.id, billing, line));
  optional(async () => mail.sendActivated(order, await whmcs.readInvoiceNumber(billing)));
  if (line?.eid) optional(() => mail.sendEsimActivated(order, line));
}
