import { Refusal } from '../../domain/faults.ts';
import { refusedWith } from '../../providers/call.ts';
import type { Whmcs } from '../../providers/whmcs/index.ts';

/** One try at charging an invoice, for `once` to send. Only the invoice, read afterwards, shows that it was paid. */
export async function capture(whmcs: Whmcs, invoiceId: number): Promise<void> {
  const reply = await whmcs.capturePayment(invoiceId).catch((error: unknown) => {
    if (refusedWith(error, 'Payment Attempt Failed'))
      throw new Refusal('PAYMENT_DECLINED', { detail: error.fault.detail });
    // Someone has just paid or cancelled it.
    if (!refusedWith(error, 'Invoice Not Found or Not Unpaid')) throw error;
  });
  if (!reply?.failure) return;
  // A reading that failed must not pass for a charge that was never sent.
  const invoice = await whmcs.getInvoice(invoiceId).catch(() => undefined);
  if (invoice?.status === 'Unpaid')
    throw new Refusal('PAYMENT_DECLINED', { detail: `WHMCS CapturePayment: ${reply.failure}` });
}
