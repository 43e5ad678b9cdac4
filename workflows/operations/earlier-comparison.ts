// The comparison that the audit replaced, kept so that its runs replay. It can go once none of them is open.
import type { EarlierComparisonActivities as Steps } from '../../activities/operations/earlier-comparison.ts';
import { findDrift, type Drift } from '../../domain/operations/drift.ts';
import type { OrderProgress } from '../../domain/orders/order.ts';
import { inBackground, proxySteps, together, waitForOperator } from '../runtime/index.ts';
import { portal } from './steps.ts';

const BATCH_SIZE = 50;
const PROBLEMS_SHOWN = 40;

const salesforce = proxySteps<Pick<Steps, 'listRecentOrders' | 'rereadOrders'>>('salesforce', {
  listRecentOrders: 'List the recent Orders',
  rereadOrders: 'Read the Orders that disagree again',
});
const whmcs = proxySteps<Pick<Steps, 'traceServices' | 'listEndedServices'>>('whmcs', {
  traceServices: "Read the Orders' services",
  listEndedServices: 'List the ended services that had a line',
});
const freebit = proxySteps<Pick<Steps, 'traceLines' | 'keepLiving'>>('freebit', {
  traceLines: "Read the Orders' lines",
  keepLiving: "Read the ended services' lines",
});

export async function finishEarlierComparison(): Promise<void> {
  inBackground(() => portal.pruneExpiredRows());
  for (;;) {
    const problems = [...(await findDriftingOrders()), ...(await findUnbilledLines())];
    if (problems.length === 0) return;
    const detail = [`${problems.length} found.`, ...problems.slice(0, PROBLEMS_SHOWN)].join(' ');
    await waitForOperator('The daily comparison', { kind: 'refused', code: 'DRIFT_FOUND', detail });
  }
}

async function findDriftingOrders(): Promise<string[]> {
  const suspects = await inBatches(await salesforce.listRecentOrders(), compare);
  if (suspects.length === 0) return [];
  // An Order may have moved on since it was listed.
  const orders = await salesforce.rereadOrders(suspects.map(({ sfOrderId }) => sfOrderId));
  return (await inBatches(orders, compare)).map(
    ({ sfOrderId, problem }) => `Order ${sfOrderId}: ${problem}.`,
  );
}

async function findUnbilledLines(): Promise<string[]> {
  const unbilled = await inBatches(await whmcs.listEndedServices(), freebit.keepLiving);
  return unbilled.map(
    ({ serviceId }) => `WHMCS service ${serviceId} has ended, but its line is live at Freebit.`,
  );
}

async function compare(orders: OrderProgress[]): Promise<Drift[]> {
  const ids = orders.map(({ id }) => id);
  const [services, lines] = await together(whmcs.traceServices(ids), freebit.traceLines(ids));
  return orders.flatMap((order, index) => {
    const traces = { services: services[index] ?? [], line: lines[index] ?? 'not-requested' };
    return findDrift(order, traces).map((problem) => ({ sfOrderId: order.id, problem }));
  });
}

async function inBatches<T, Found>(items: T[], check: (batch: T[]) => Promise<Found[]>): Promise<Found[]> {
  const found: Found[] = [];
  for (let start = 0; start < items.length; start += BATCH_SIZE)
    found.push(...(await check(items.slice(start, start + BATCH_SIZE))));
  return found;
}
