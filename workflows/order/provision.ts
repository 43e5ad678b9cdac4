import { processIds, type Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/line.ts';
import type { ApprovedOrder, SimRequest } from '../../domain/order.ts';
import { HOUR, MINUTE } from '../../domain/time.ts';
import { refusal } from '../runtime/failures.ts';
import { pollUntil } from '../runtime/waiting.ts';
import { insist, optional, saga, together } from '../saga.ts';
import { freebit, mail, salesforce, whmcs } from '../steps.ts';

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

async function activateLine(sim: SimRequest, attempt: Attempt): Promise<Line> {
  const msisdn = await freebit.requestLine(sim, attempt);
  const line = await insist(() =>
    pollUntil(
      async () => {
        const found = await freebit.findLine(msisdn);
        return found?.state === 'active' ? found : undefined;
      },
      {
        standing: {
          stage: 'awaiting-carrier',
          details: 'Freebit has taken the request. Waiting for the line to go live.',
        },
        overdueAfterMs: 2 * HOUR,
        overdue: {
          code: 'CARRIER_OVERDUE',
          detail: `Line ${msisdn} is not live after two hours. Ask Freebit about it.`,
        },
      },
    ),
  );
  return { ...line, eid: sim.eid };
}
