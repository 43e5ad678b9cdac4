import type { Invoice } from '../../domain/billing.ts';
import { FaultError } from '../../domain/faults.ts';
import { ifAllowed } from '../../providers/whmcs/refusals.ts';
import type { Dependencies } from '../dependencies.ts';
import { capture } from './capture.ts';

type Billing = Pick<Dependencies<'whmcs'>, 'whmcs' | 'once' | 'alerts'>;

/** A definite no is an answer too, and is kept like one, so that a repeat of the step does not try again. */
const acceptingNo = ({ alerts }: Billing, write: Promise<unknown>): Promise<void> =>
  write.then(
    () => undefined,
    (error: unknown) => {
      if (!(error instanceof FaultError) || !['refused', 'misconfigured'].includes(error.fault.kind))
        throw error;
      alerts.notifyOfRefusal(error, 'Collecting an invoice');
    },
  );

async function chargeOnce(billing: Billing, { id, wasChargeTried }: Invoice): Promise<void> {
  const { whmcs, once } = billing;
  const look = async (): Promise<true | undefined> =>
    (await whmcs.getInvoice(id)).status !== 'Unpaid' || undefined;
  await once.write({
    key: `invoice-${id}.capture`,
    about: `invoice ${id}`,
    send: () => acceptingNo(billing, capture(whmcs, id)).then(() => true),
    look,
    confirmed: look,
    // An attempt that WHMCS has noted may have charged the card, although the invoice is Unpaid.
    whenUnsure: wasChargeTried ? 'ask-operator' : 'settle',
  });
}

/**
 * Charges an Unpaid invoice, or else mails it, each once. One that stays Unpaid is left to WHMCS's cron and reminders.
 * Takes a fresh reading of the invoice, and returns it as it then stands.
 */
export async function collectInvoice(billing: Billing, before: Invoice): Promise<Invoice> {
  const { whmcs, once } = billing;
  const isDue = before.status === 'Unpaid' && before.isChargeable;
  if (isDue) await chargeOnce(billing, before);
  const invoice = isDue ? await whmcs.getInvoice(before.id) : before;
  if (invoice.status === 'Unpaid') {
    await once.change({
      key: `invoice-${invoice.id}.mail`,
      send: () => acceptingNo(billing, ifAllowed(whmcs.mailInvoice(invoice.id))),
      whenUnsure: 'resend',
    });
  }
  return invoice;
}
