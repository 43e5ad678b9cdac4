import type { Operation } from '../../domain/lines/operation.ts';
import { inBackground } from '../runtime/index.ts';
import { readOwnLine, runOperation, singleAttempt } from './operation.ts';
import { freebit, mail, whmcs } from './steps.ts';

/** Charges for data, and adds it to the line. */
export function topUpLine(topUp: Operation<'top-up'>): Promise<void> {
  return runOperation(topUp, async () => {
    await singleAttempt(topUp, 'quota', async (attempt, undo) => {
      undo(() => whmcs.undoTopUpInvoice(topUp, attempt));
      await readOwnLine(topUp, 'quota');
      const invoiceId = await whmcs.createTopUpInvoice(topUp, attempt);
      await whmcs.collectPayment(topUp, invoiceId, attempt);
      // A payment can be credited back and a quota cannot be removed, so the quota comes last.
      await freebit.addQuota(topUp, attempt);
    });
    inBackground(() => mail.sendToppedUp(topUp));
  });
}
