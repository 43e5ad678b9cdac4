import type { Operation } from '../../domain/lines/operation.ts';
import { optional } from '../saga.ts';
import { carryOut, singleAttempt } from './operation.ts';
import { freebit, mail, whmcs } from './steps.ts';

/** Charges for data, and adds it to the line. */
export function topUpLine(topUp: Operation<'top-up'>): Promise<void> {
  return carryOut(topUp, async () => {
    await singleAttempt(topUp, 'quota', async (attempt, undo) => {
      undo(() => whmcs.undoTopUpInvoice(topUp, attempt));
      await freebit.readLineBefore(topUp);
      const invoiceId = await whmcs.createTopUpInvoice(topUp, attempt);
      await whmcs.collectPayment(topUp, invoiceId, attempt);
      // A payment can be credited back and a quota cannot be removed, so the quota comes last.
      await freebit.addQuota(topUp, attempt);
    });
    optional(() => mail.sendToppedUp(topUp));
  });
}
