import type { Invoice } from '../../domain/billing.ts';
import {
  billsAnyAfter,
  billsOnlyAfter,
  dayAfterCancelledRenewal,
  dueDateAfterEarlyRenewal,
  isWaived,
} from '../../domain/billing/invoiced-days.ts';
import { add, smaller, subtract, ZERO, type Sen } from '../../domain/billing/money.ts';
import type { Books, PriceChange, Settlement } from '../../domain/billing/price-change.ts';
import { settlementOf } from '../../domain/billing/settlement.ts';
import { describeSettlement, describeUnsettled, invoiceLineOf } from '../../domain/billing/statement.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import { mispricedIn } from '../../domain/operations/finding.ts';
import { tokyoDate } from '../../domain/time.ts';
import { readBooks, readRecentInvoices } from '../../providers/books.ts';
import { isDefiniteNo } from '../../providers/whmcs/refusals.ts';
import type { Dependencies } from '../dependencies.ts';
import { undoInvoice } from '../undo-invoice.ts';
import { collectInvoice } from './collect-invoice.ts';
import { followingMerge } from './merged-client.ts';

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

/**
 * WHMCS never invoices a cancelled period again, so a restored service renews only once its due date is past it.
 * And a new add-on that the cron has invoiced keeps that cycle, or some days would be billed twice.
 */
function rightDueDate(change: PriceChange, { services, invoices }: Books): string | undefined {
  const service = services.find(({ id }) => id === change.serviceId);
  if (!service) return undefined;
  if (change.kind === 'restore') return dayAfterCancelledRenewal(service, invoices);
  const isAddition = change.kind === 'change' && change.priceBefore === 0;
  return isAddition ? dueDateAfterEarlyRenewal(service, invoices, change.from) : undefined;
}

async function mendDueDates(
  { whmcs, once }: Dependencies<'whmcs'>,
  { key, clientId }: BillingEvent,
  changes: PriceChange[],
  books: Books,
): Promise<Books> {
  const moves = changes
    .map((change) => ({ id: change.serviceId, nextduedate: rightDueDate(change, books) }))
    .filter(({ nextduedate }) => nextduedate);
  for (const { id, nextduedate } of moves)
    await once.change({ key: `${key}.mend-due-${id}`, send: () => whmcs.updateService(id, { nextduedate }) });
  return moves.length > 0 ? readBooks(whmcs, clientId) : books;
}

async function workOut(dependencies: Dependencies<'whmcs'>, event: BillingEvent): Promise<void> {
  const { key, clientId } = event;
  const { whmcs, store } = dependencies;
  const open = (await store.settlements.withKey(key)).flatMap(({ change, outcome }) =>
    outcome ? [] : change,
  );
  if (open.length === 0) return;
  const ends = open.filter(({ kind }) => kind === 'end');
  let books = await mendDueDates(dependencies, event, open, await readBooks(whmcs, clientId));
  const { services, invoices } = books;
  const later = invoices.filter(
    (invoice) =>
      (invoice.status !== 'Paid' && billsOnlyAfter(invoice, ends, services, invoices)) ||
      // Staff have cancelled it, as closing a client does, and what it used may have paid for days after the end.
      (invoice.status === 'Cancelled' && billsAnyAfter(invoice, ends)),
  );
  for (const invoice of later) await cancelRenewal(dependencies, invoice);
  if (later.length > 0) books = { ...books, invoices: await readRecentInvoices(whmcs, clientId) };
  const mispricedIds = mispricedIn(await store.findings.ofClients([clientId]));
  for (const change of open) {
    const earlier = await store.settlements.ofServices([change.serviceId]);
    const outcome = settlementOf(change, { ...books, mispricedIds }, earlier);
    await store.settlements.conclude(key, change.serviceId, outcome, earlier);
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

/** Makes the one invoice or the one credit for an event whose outcomes are known. */
export async function bookDifference(
  dependencies: Dependencies<'whmcs'>,
  event: BillingEvent,
): Promise<{ invoiceId?: number; isCredited?: true }> {
  const { whmcs, store, once, findings } = dependencies;
  const { key, clientId } = event;
  const all = (await store.settlements.withKey(key)).flatMap(({ change, outcome }) =>
    outcome ? { ...change, ...outcome } : [],
  );
  for (const settlement of all.filter(({ unclear }) => unclear)) {
    // One for each change, since no audit closes it, and a dismissed one would hide the service's next.
    const records = { serviceId: settlement.serviceId, changeKey: key };
    await findings.open({
      kind: 'change-unsettled',
      clientId,
      records,
      detail: describeUnsettled(settlement),
    });
  }
  const settlements = all.filter(({ amount }) => amount !== 0);
  const total = add(...settlements.map(({ amount }) => amount));
  if (total === 0) return {};

  const tag = `[${key}]`;
  if (total > 0) {
    const invoice = { clientId, lines: settlements.map(invoiceLineOf), notes: `${NOTE} ${tag}` };
    const invoiceId = await once.write({
      key: `${key}.settle`,
      send: () => whmcs.createInvoice({ ...invoice, dueDate: tokyoDate(Date.now()) }),
      // The client first, since one that is merged away would read as having no such invoice.
      look: () => whmcs.getClient(clientId).then(() => whmcs.findInvoiceIdByNote(clientId, tag)),
    });
    return { invoiceId };
  }
  const credit = subtract(ZERO, total);
  await once.change({
    key: `${key}.settle`,
    send: () => whmcs.addCredit(clientId, credit, `${settlements.map(describeSettlement).join('. ')} ${tag}`),
    hasHappened: async () =>
      (await whmcs.listCredits(clientId)).some(({ description }) => description.includes(tag)),
  });
  await spendCredit(dependencies, event, credit, settlements);
  return { isCredited: true };
}

export function settlementActivities(dependencies: Dependencies<'whmcs'>) {
  const { whmcs, store } = dependencies;
  const dropCache = ({ clientId }: BillingEvent): Promise<void> =>
    store.cache.dropQuietly(cacheTags.client(clientId));

  async function settle(event: BillingEvent): Promise<{ invoiceId?: number }> {
    await workOut(dependencies, event);
    return bookDifference(dependencies, event).finally(() => dropCache(event));
  }

  return {
    /** Returns the id of the invoice, if the difference is a charge. */
    async settleDifference({ key, clientId }: BillingEvent): Promise<number | undefined> {
      const [first] = await store.settlements.withKey(key);
      const about = { clientId, serviceId: first?.change.serviceId };
      const { invoiceId } = await followingMerge(whmcs, about, (id) => settle({ key, clientId: id }));
      await store.settlements.markBooked(key);
      return invoiceId;
    },

    async collectDifference(event: BillingEvent, invoiceId: number): Promise<void> {
      await collectInvoice(dependencies, await whmcs.getInvoice(invoiceId));
      await dropCache(event);
    },
  };
}

export type SettlementActivities = ReturnType<typeof settlementActivities>;
