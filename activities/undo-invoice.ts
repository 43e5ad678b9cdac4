import { Refusal } from '../domain/faults.ts';
import type { Dependencies } from './dependencies.ts';

/** Cancels an invoice if it is Unpaid, and credits back, once, whatever was paid on it. */
export async function undoInvoice(
  { whmcs, once }: Pick<Dependencies<'whmcs'>, 'whmcs' | 'once'>,
  invoiceId: number,
): Promise<void> {
  let invoice = await whmcs.getInvoice(invoiceId);
  if (invoice.status === 'Unpaid') {
    await whmcs.cancelInvoice(invoiceId);
    // A payment may have come in between the reading and the cancelling.
    invoice = await whmcs.getInvoice(invoiceId);
  }
  if (!['Cancelled', 'Paid', 'Refunded'].includes(invoice.status)) {
    throw new Refusal('WHMCS_REFUSED', {
      detail: `Invoice ${invoiceId} is ${invoice.status}. Settle or cancel it in WHMCS.`,
    });
  }
  if (invoice.paid <= 0 || invoice.status === 'Refunded') return;

  const key = `invoice-${invoiceId}.credit-back`;
  await once.change({
    key,
    send: () =>
      whmcs.addCredit(
        invoice.clientId,
        invoice.paid,
        `Returned from invoice ${invoice.invoiceNumber} [${key}]`,
      ),
    hasHappened: async () =>
      (await whmcs.listCredits(invoice.clientId)).some(({ description }) => description.includes(`[${key}]`)),
  });
}
