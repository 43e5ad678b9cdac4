import type { Invoice } from '../../domain/billing.ts';
import { billsOnlyAfter, isWaived } from '../../domain/billing/invoiced-days.ts';
import { add, smaller, subtract, ZERO, type Sen } from '../../domain/billing/money.ts';
import type { Settlement } from '../../domain/billing/price-change.ts';
import { settlementOf } from '../../domain/billing/settlement.ts';
import { describeSettlement, describeUnsettled, invoiceLineOf } from '../../domain/billing/statement.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { tokyoDate } from '../../domain/time.ts';
import { readBooks, readRecentInvoices } from '../../providers/books.ts';
import { isDefiniteNo } from '../../providers/whmcs/refusals.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';
import { collectInvoice } from './collect-invoice.ts';

/** Names the price changes of one event, which share one invoice or one credit. */
export interface BillingEvent {
  key: string;
  clientId: number;
}

const NOTE = 'Settlement';

const passOverNo = (error: unknown): void => {
  if (!isDefiniteNo(error)) throw error;
};

/** One that WHMCS will not cancel stays as it is, and the settlement credits its days. */
async function cancelRenewal(dependencies: Dependencies<'whmcs'>, { id, status }: Invoice): Promise<void> {
  const { whmcs } = dependencies;
  if (status === 'Unpaid') await whmcs.cancelInvoice(id).catch(passOverNo);
  // Credit, or a part payment, may have gone to it.
  if (isWaived(await whmcs.getInvoice(id))) await undoInvoice(dependencies, id);
}

async function workOut(dependencies: Dependencies<'whmcs'>, { key, clientId }: BillingEvent): Promise<void> {
  const { whmcs, store } = dependencies;
  const open = (await store.settlements.withKey(key)).flatMap(({ change, outcome }) =>
    outcome ? [] : change,
  );
  if (open.length === 0) return;
  const ends = open.filter(({ kind }) => kind === 'end');
  let books = await readBooks(whmcs, clientId);
  const { services, invoices } = books;
  const later = invoices.filter(
    (invoice) => invoice.status !== 'Paid' && billsOnlyAfter(invoice, ends, services, invoices),
  );
  for (const invoice of later) await cancelRenewal(dependencies, invoice);
  if (later.length > 0) books = { ...books, invoices: await readRecentInvoices(whmcs, clientId) };
  for (const change of open) {
    const earlier = await store.settlements.ofServices([change.serviceId]);
    await store.settlements.conclude(key, change.serviceId, settlementOf(change, books, earlier), earlier);
  }
}

/** Otherwise the card would pay for days that the credit takes back. A second try spends only the client's own credit. */
async function spendCredit(
  { whmcs, once }: Dependencies<'whmcs'>,
  { key, clientId }: BillingEvent,
  credit: Sen,
  settlements: Settlement[],
): Promise<void> {
  const isCorrected = ({ status, notes, items }: Invoice): boolean =>
    status === 'Unpaid' &&
    (notes.startsWith(NOTE) ||
      items.some(({ relatedId }) => settlements.some(({ serviceId }) => serviceId === relatedId)));
  let left = credit;
  for (const invoice of (await readRecentInvoices(whmcs, clientId)).filter(isCorrected)) {
    const amount = smaller(left, subtract(invoice.amountSen, invoice.creditSen, invoice.paymentsSen));
    if (amount <= 0) continue;
    await once.change({
      key: `${key}.spend-on-${invoice.id}`,
      send: () => whmcs.applyCredit(invoice.id, amount).catch(passOverNo),
      whenUnsure: 'resend',
    });
    left = subtract(left, amount);
  }
}

/** Makes the one invoice or the one credit for an event whose outcomes are known. Returns the invoice's id. */
export async function bookDifference(
  dependencies: Dependencies<'whmcs'>,
  event: BillingEvent,
): Promise<number | undefined> {
  const { whmcs, store, once, findings } = dependencies;
  const { key, clientId } = event;
  const all = (await store.settlements.withKey(key)).flatMap(({ change, outcome }) =>
    outcome ? { ...change, ...outcome } : [],
  );
  for (const settlement of all.filter(({ unclear }) => unclear)) {
    const records = { serviceId: settlement.serviceId };
    await findings.open({
      kind: 'change-unsettled',
      clientId,
      records,
      detail: describeUnsettled(settlement),
    });
  }
  const settlements = all.filter(({ amount }) => amount !== 0);
  const total = add(...settlements.map(({ amount }) => amount));
  if (total === 0) return undefined;

  const tag = `[${key}]`;
  if (total > 0) {
    const invoice = { clientId, lines: settlements.map(invoiceLineOf), notes: `${NOTE} ${tag}` };
    return once.write({
      key: `${key}.settle`,
      send: () => whmcs.createInvoice({ ...invoice, dueDate: tokyoDate(Date.now()) }),
      look: () => whmcs.findInvoiceIdByNote(clientId, tag),
    });
  }
  const credit = subtract(ZERO, total);
  await once.change({
    key: `${key}.settle`,
    send: () => whmcs.addCredit(clientId, credit, `${settlements.map(describeSettlement).join('. ')} ${tag}`),
    hasHappened: async () =>
      (await whmcs.listCredits(clientId)).some(({ description }) => description.includes(tag)),
  });
  await spendCredit(dependencies, event, credit, settlements);
  return undefined;
}

export function settlementActivities(dependencies: Dependencies<'whmcs'>) {
  const dropCache = ({ clientId }: BillingEvent): Promise<void> =>
    dependencies.store.cache.dropQuietly(cacheTags.client(clientId));

  return {
    /** Returns the id of the invoice, if the difference is a charge. */
    async settleDifference(event: BillingEvent): Promise<number | undefined> {
      await workOut(dependencies, event);
      const invoiceId = await bookDifference(dependencies, event).finally(() => dropCache(event));
      await dependencies.store.settlements.markBooked(event.key);
      return invoiceId;
    },

    async collectDifference(event: BillingEvent, invoiceId: number): Promise<void> {
      await collectInvoice(dependencies, invoiceId);
      await dropCache(event);
    },
  };
}

export type SettlementActivities = ReturnType<typeof settlementActivities>;
