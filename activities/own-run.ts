import { activityInfo } from '@temporalio/activity';
import { Refusal } from '../domain/faults.ts';
import type { OtherRuns } from './dependencies.ts';

/**
 * Guards the `send` of a write that has no attempt to fence it. Terminate leaves a step running, and the next run
 * waits only for writes that are claimed. A send follows its claim, so one of the two always sees the other.
 */
export const unlessRunHasEnded =
  <T>(runs: OtherRuns, send: () => Promise<T>) =>
  async (): Promise<T> => {
    const run = activityInfo().workflowExecution;
    if (run && (await runs.hasEnded(run))) throw new Refusal('ATTEMPT_SUPERSEDED');
    return send();
  };
