import { findDrift, type Drift } from '../../domain/operations/drift.ts';
import type { OrderProgress } from '../../domain/orders/order.ts';
import { inBackground, supervise, together, waitForOperator } from '../runtime/index.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

const BATCH_SIZE = 50;
const PROBLEMS_SHOWN = 40;

/** Compares recent orders and ended services across the three systems. It changes nothing: drift waits for an operator. */
export function reconciliation(): Promise<void> {
  return supervise('critical', async () => {
    inBackground(() => portal.pruneExpiredRows());
    for (;;) {
      const problems = [...(await findDriftingOrders()), ...(await findUnbilledLines())];
      if (problems.length === 0) return;
      const detail = [`${problems.length} found.`, ...problems.slice(0, PROBLEMS_SHOWN)].join(' ');
      await waitForOperator('The daily comparison', { kind: 'refused', code: 'DRIFT_FOUND', detail });
    }
  });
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

/** WHMCS does not repeat an event that was lost, so a termination can go unheard. */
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
