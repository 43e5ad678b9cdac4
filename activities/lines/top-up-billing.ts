import type { Invoice } from '../../domain/billing.ts';
import { fromYen, inYen } from '../../domain/billing/money.ts';
import { lineCharging } from '../../domain/billing/tax.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { FaultError, Refusal } from '../../domain/faults.ts';
import { attemptKey, topUpInvoiceKey, type Attempt } from '../../domain/ids.ts';
import type { Operation } from '../../domain/lines/operation.ts';
import { DAY, tokyoDate } from '../../domain/time.ts';
import { capture } from '../billing/capture.ts';
import { requireYen } from '../billing/currency.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';

type TopUp = Operation<'top-up'>;

/** The cron charges what is due. A top-up is charged by its run or not at all, so its invoice is as good as never due. */
const DUE_AFTER = 3650 * DAY;

const paymentPending = (invoiceId: number, status: string): FaultError =>
  new FaultError({
    kind: 'unresolved',
    code: 'PAYMENT_PENDING',
    detail: `Invoice ${invoiceId} is ${status}. Ask the gateway, and record the payment or cancel the invoice in WHMCS.`,
  });

export function topUpBillingActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store, once, findings } = dependencies;
  // The customer sees an invoice's notes, so the key in them is one that they know.
  const reference = ({ id }: TopUp): string => `Top-up ${id}`;

  const invoiceWrite = (topUp: TopUp, attempt: Attempt) => ({
    key: topUpInvoiceKey(attempt),
    look: () => whmcs.findInvoiceIdByNote(topUp.subscription.clientId, reference(topUp)),
  });

  const captureKey = (attempt: Attempt): string => `${attemptKey(attempt)}.capture`;

  const statusOf = async (invoiceId: number): Promise<string> => (await whmcs.getInvoice(invoiceId)).status;

  const dropCache = ({ subscription }: TopUp): Promise<void> =>
    store.cache.dropQuietly(cacheTags.client(subscription.clientId));

  async function createInvoice(topUp: TopUp): Promise<number> {
    const { subscription, quotaMb, price } = topUp;
    const [client, tax] = await Promise.all([whmcs.getClient(subscription.clientId), whmcs.readTax()]);
    await requireYen(dependencies, client.id, client);
    return whmcs.createInvoice({
      clientId: client.id,
      lines: [
        {
          description: `Data top-up of ${quotaMb} MB for ${subscription.msisdn}`,
          ...lineCharging(fromYen(price), tax),
        },
      ],
      dueDate: tokyoDate(Date.now() + DUE_AFTER),
      notes: reference(topUp),
    });
  }

  /** An exempt client's may be lower. */
  async function checkPrice({ price }: TopUp, { id, amount, amountSen }: Invoice): Promise<void> {
    const finding = { kind: 'top-up-mispriced', records: {} } as const;
    if (amount <= price) return findings.close(finding);
    const detail = `Invoice ${id} comes to ${inYen(amountSen)}, where ${inYen(fromYen(price))} was shown.`;
    await findings.open({ ...finding, detail });
    throw new Refusal('WHMCS_PRICE_DIFFERS', { detail });
  }

  const captureOnce = (invoiceId: number, attempt: Attempt): Promise<void> =>
    once.change({
      key: captureKey(attempt),
      attempt,
      send: () => capture(whmcs, invoiceId),
      about: `invoice ${invoiceId}`,
      hasHappened: async () => (await statusOf(invoiceId)) === 'Paid',
      whenUnsure: 'ask-operator',
    });

  /** The card may have been charged although the invoice is Unpaid. The attempt is closed, so nothing is sent. */
  async function settleCapture(invoiceId: number, attempt: Attempt): Promise<void> {
    const entry = await store.ledger.find(captureKey(attempt));
    if (!entry || entry.state === 'void' || (await statusOf(invoiceId)) !== 'Unpaid') return;
    await captureOnce(invoiceId, attempt);
    if ((await statusOf(invoiceId)) === 'Unpaid') throw paymentPending(invoiceId, 'Unpaid');
  }

  return {
    /** Returns the invoice's id. */
    createTopUpInvoice: (topUp: TopUp, attempt: Attempt): Promise<number> =>
      once
        .write({ ...invoiceWrite(topUp, attempt), attempt, send: () => createInvoice(topUp) })
        .finally(() => dropCache(topUp)),

    /** Ends only with the invoice Paid. An Unpaid one is no proof that the card was not charged. */
    async collectPayment(topUp: TopUp, invoiceId: number, attempt: Attempt): Promise<void> {
      const invoice = await whmcs.getInvoice(invoiceId);
      await checkPrice(topUp, invoice);
      let { status } = invoice;
      if (status === 'Unpaid') {
        await captureOnce(invoiceId, attempt);
        status = await statusOf(invoiceId);
      }
      await dropCache(topUp);
      if (status === 'Paid') return;
      if (status !== 'Cancelled' && status !== 'Refunded') throw paymentPending(invoiceId, status);
      throw new Refusal('WHMCS_REFUSED', { detail: `Invoice ${invoiceId} is ${status}.` });
    },

    async undoTopUpInvoice(topUp: TopUp, attempt: Attempt): Promise<void> {
      const invoiceId = await once.findForUndo(invoiceWrite(topUp, attempt));
      if (!invoiceId) return;
      await settleCapture(invoiceId, attempt);
      await undoInvoice({ whmcs, once }, invoiceId).finally(() => dropCache(topUp));
    },
  };
}

export type TopUpBillingActivities = ReturnType<typeof topUpBillingActivities>;
