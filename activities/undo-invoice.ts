import { stillToReturn } from '../domain/billing/refund.ts';
import { Refusal } from '../domain/faults.ts';
import { refusedWith } from '../providers/call.ts';
import type { Dependencies } from './dependencies.ts';

/** Cancels an invoice if it is Unpaid, and credits back, once, whatever was paid on it. */
export async function undoInvoice(
  { whmcs, once }: Pick<Dependencies<'whmcs'>, 'whmcs' | 'once'>,
  invoiceId: number,
): Promise<void> {
  let invoice = await whmcs.getInvoice(invoiceId);
  let refusal = '';
  if (invoice.status === 'Unpaid') {
    // WHMCS 9 may leave cancelling to staff.
    await whmcs.cancelInvoice(invoiceId).catch((error: unknown) => {
      if (!refusedWith(error, '')) throw error;
      refusal = ` ${error.fault.detail}`;
    });
    // A payment may have come in between the reading and the cancelling.
    invoice = await whmcs.getInvoice(invoiceId);
  }
  if (!['Cancelled', 'Paid', 'Refunded'].includes(invoice.status)) {
    throw new Refusal('WHMCS_REFUSED', {
      detail: `Invoice ${invoiceId} is ${invoice.status}. Settle or cancel it in WHMCS.${refusal}`,
    });
  }
  if (invoice.status === 'Refunded') return;

  const { clientId, invoiceNumber } = invoice;
  const amount = stillToReturn(invoice, await whmcs.listCredits(clientId));
  if (amount === 0) return;
  const key = `invoice-${invoiceId}.credit-back`;
  await once.change({
    key,
    send: () => whmcs.addCredit(clientId, amount, `Returned from invoice ${invoiceNumber} [${key}]`),
    hasHappened: async () =>
      (await whmcs.listCredits(clientId)).some(({ description }) => description.includes(`[${key}]`)),
  });
}
