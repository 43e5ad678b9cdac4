import { findDrift, type Drift } from '../../domain/drift.ts';
import type { OrderProgress } from '../../domain/order.ts';
import { waitForRetry } from '../runtime/step.ts';
import { supervise, UNATTENDED } from '../runtime/supervise.ts';
import { optional, together } from '../saga.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

const BATCH_SIZE = 50;
const DRIFT_SHOWN = 40;

/** Compares recent orders across the three systems. It changes nothing: drift waits for an operator. */
export function reconciliation(): Promise<void> {
  return supervise(UNATTENDED, async () => {
    optional(() => portal.pruneExpiredRows());
    for (let drift = await findAllDrift(); drift.length > 0; drift = await findAllDrift()) {
      const shown = drift
        .slice(0, DRIFT_SHOWN)
        .map(({ sfOrderId, problem }) => `Order ${sfOrderId}: ${problem}.`);
      const detail = [`${drift.length} found.`, ...shown].join(' ');
      await waitForRetry('The comparison of recent orders', { kind: 'refused', code: 'DRIFT_FOUND', detail });
    }
  });
}

async function findAllDrift(): Promise<Drift[]> {
  const suspects = await compare(await salesforce.listRecentOrders());
  if (suspects.length === 0) return [];
  // An Order may have moved on since it was listed.
  return compare(await salesforce.rereadOrders(suspects.map(({ sfOrderId }) => sfOrderId)));
}

async function compare(orders: OrderProgress[]): Promise<Drift[]> {
  const drift: Drift[] = [];
  for (let start = 0; start < orders.length; start += BATCH_SIZE) {
    const batch = orders.slice(start, start + BATCH_SIZE);
    const ids = batch.map(({ id }) => id);
    const [services, lines] = await together(whmcs.traceServices(ids), freebit.traceLines(ids));
    for (const [index, order] of batch.entries()) {
      const traces = { services: services[index] ?? [], line: lines[index] ?? 'not-requested' };
      drift.push(...findDrift(order, traces).map((problem) => ({ sfOrderId: order.id, problem })));
    }
  }
  return drift;
}
