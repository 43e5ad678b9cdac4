import { processIds } from '../../domain/ids.ts';
import type { ApprovedOrder } from '../../domain/order.ts';
import { MINUTE } from '../../domain/time.ts';
import { refusal } from '../runtime/failures.ts';
import { activateLine } from '../lines/activation.ts';
import { insist, optional, saga, together } from '../saga.ts';
import { mail, salesforce, whmcs } from './steps.ts';

/** Bills an approved order and switches its service on. */
export async function provision(order: ApprovedOrder, mayHaveChanged: () => boolean): Promise<void> {
  const recheck = (): Promise<void> => confirmUnchanged(order);

  const { billing, line } = await saga(
    processIds.order(order.id),
    async (undo, attempt) => {
      undo(() => whmcs.cancelOrder(attempt));
      const billing = await whmcs.addOrder(order, attempt);
      if (mayHaveChanged()) await recheck();
      // A line cannot be taken back, so this is the last step that may fail the order.
      const line = order.sim && (await activateLine(order.sim, attempt));
      return { billing, line };
    },
    { recheck },
  );

  await insist(() =>
    together(whmcs.acceptOrder(billing), line ? whmcs.storeLine(order, billing, line) : Promise.resolve()),
  );
  await insist(() => salesforce.markActivated(order.id, billing, line));
  optional(() => mail.sendActivated(order, billing));
  if (line?.eid) optional(() => mail.sendEsimActivated(order, line));
}

/** How long a reading of the Order is trusted without a hint that it has changed. */
export const READING_LIFETIME = MINUTE;

async function confirmUnchanged(order: ApprovedOrder): Promise<void> {
  const { verdict, progress } = await salesforce.readOrder(order.id);
  const terms = (of: ApprovedOrder): string => JSON.stringify({ ...of, email: undefined });
  if (progress === 'irreversible' || (verdict.is === 'approved' && terms(verdict.order) === terms(order)))
    return;
  throw refusal('ORDER_CHANGED', 'Staff changed the Order while it was being fulfilled.');
}
