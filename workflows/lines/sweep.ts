import { MINUTE } from '../../domain/time.ts';
import { ATTENDED, supervise } from '../runtime/supervise.ts';
import { portal } from './steps.ts';
import { startLine } from './wake.ts';

/** Starts the run of each line that has a change due and no run, as after Terminate. */
export function sweepLines(): Promise<void> {
  return supervise(ATTENDED, async () => {
    for (const subscription of await portal.findLinesDueBefore(Date.now() - MINUTE))
      await startLine(subscription);
  });
}
