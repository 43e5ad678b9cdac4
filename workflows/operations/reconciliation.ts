import type { Drift } from '../../domain/drift.ts';
import { waitForRetry } from '../runtime/step.ts';
import { supervise, UNATTENDED } from '../runtime/supervise.ts';
import { optional } from '../saga.ts';
import { portal, salesforce, whmcs } from './steps.ts';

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
  const orders = await salesforce.listRecentOrders();
  const drift: Drift[] = [];
  for (let start = 0; start < orders.length; start += BATCH_SIZE) {
    drift.push(...(await whmcs.compareOrders(orders.slice(start, start + BATCH_SIZE))));
  }
  return drift;
}
