import { HOUR } from '../../domain/time.ts';
import { alert, supervise } from '../runtime/index.ts';
import { salesforce } from './steps.ts';

const TOLERATED_FAILURE_RATE = 0.1;

/** Catches approvals that were lost, and watches the failure rate. It gives up on a fault, since the next sweep is near. */
export function sweep(): Promise<void> {
  return supervise('oneRound', async () => {
    await salesforce.signalApprovedOrders();

    const { total, failed } = await salesforce.countFulfilments();
    if (failed > total * TOLERATED_FAILURE_RATE) {
      const text = `${failed} of the last hour's ${total} fulfilments failed.`;
      alert(`failure-rate.${Math.floor(Date.now() / HOUR)}`, { event: 'failure-rate', text, waiting: {} });
    }
  });
}
