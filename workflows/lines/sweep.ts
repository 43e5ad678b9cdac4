import { MINUTE } from '../../domain/time.ts';
import { supervise } from '../runtime/index.ts';
import { portal } from './steps.ts';
import { wakeLine } from './wake.ts';

/** Wakes each line that has an overdue change, since Terminate or Reset may have cost its run a timer. */
export function sweepLines(): Promise<void> {
  return supervise('customerWaiting', async () => {
    for (const subscription of await portal.findLinesDueBefore(Date.now() - MINUTE))
      await wakeLine(subscription);
  });
}
