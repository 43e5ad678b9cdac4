import { patched } from '@temporalio/workflow';
import { processIds } from '../../domain/ids.ts';
import type { Review } from '../../domain/orders/fulfilment.ts';
import type { ApprovedOrder } from '../../domain/orders/order.ts';
import { activateLine } from '../lines/activation.ts';
import {
  inBackground,
  insist,
  refusal,
  together,
  tryOneRound,
  withBeforeRetry,
  withPolicy,
} from '../runtime/index.ts';
import { saga } from '../saga.ts';
import { confirmUnchanged } from './review.ts';
import { mail, salesforce, whmcs } from './steps.ts';

/** Marks the Order, and checks that the customer can pay. An order that is past the point of no return needs neither. */
export async function markAndCheckCard(review: Review, order: ApprovedOrder): Promise<void> {
  if (review.progress === 'irreversible') return;
  const [, hasCard] = await withBeforeRetry(
    () => confirmUnchanged(order),
    () => together(salesforce.markActivating(review), whmcs.hasPayMethod(order.whmcsClientId)),
  );
  if (!hasCard) throw refusal('PAYMENT_METHOD_MISSING', 'The customer has no pay method in WHMCS.');
}

/** Bills an approved order and switches its service on. */
export async function provision(order: ApprovedOrder, mayHaveChanged: () => boolean): Promise<void> {
  const { sim } = order;
  const recheck = (): Promise<void> => confirmUnchanged(order);

  const { billing, line, attempt } = await saga(
    processIds.order(order.id),
    async (undo, attempt) => {
      // It also ends the hold on the client's charges, and frees the line's number.
      undo(() => whmcs.cancelOrder(attempt));
      const billing = await whmcs.addOrder(order, attempt, { holdCharges: patched('first-invoice') });
      if (mayHaveChanged()) await recheck();
      // The point of no return: nothing is undone while Freebit may have taken the request.
      const line = sim && (await withPolicy('shortRounds', () => activateLine(sim, attempt)));
      return { billing, line, attempt };
    },
    { recheck },
  );

  // From here nothing is undone, with or without a line.
  const liveAt = Date.now();
  await insist(() =>
    together(whmcs.acceptOrder(billing), line ? whmcs.storeLine(order, billing, line) : Promise.resolve()),
  );
  let invoiceNumber: string | undefined;
  const collect = async () =>
    (invoiceNumber = await whmcs.collectFirstInvoice(order, billing, liveAt, attempt));
  // Trouble with the charge must not hide that the service is live, so it is insisted on last.
  const chargeFault = patched('first-invoice') && (await tryOneRound(collect));
  const needsDoneStatus = await insist(() => salesforce.markActivated(order.id, billing, line));
  // Last and alone, since that status may lock the Order.
  if (needsDoneStatus) inBackground(() => salesforce.markDone(order.id));
  inBackground(async () =>
    mail.sendActivated(order, invoiceNumber ?? (await whmcs.readInvoiceNumber(billing))),
  );
  if (line?.eid) inBackground(() => mail.sendEsimActivated(order, line));
  if (chargeFault) await insist(collect);
}
