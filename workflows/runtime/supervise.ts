import {
  allHandlersFinished,
  CancellationScope,
  condition,
  ContinueAsNew,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { escapeMarkdown } from '../../domain/text.ts';
import { DAY, MINUTE } from '../../domain/time.ts';
import { outcome } from '../messages.ts';
import { faultOf, toFailure } from './failures.ts';
import { currentRun, enterManner, type Manner } from './manner.ts';
import { Run } from './run.ts';
import { reportMisconfiguration } from './step.ts';

type Policy = Pick<Manner, 'steps' | 'patienceMs'>;

/** For a process that a customer is waiting on. What cannot be done in ten minutes fails. */
export const ATTENDED: Policy = { steps: 'attended', patienceMs: 10 * MINUTE };
/** For a process that runs by itself. What cannot be done in a day waits for an operator. */
export const UNATTENDED: Policy = { steps: 'critical', patienceMs: DAY };

const LONG_HISTORY = 1000;

/** Whether a run that loops should continue as new. */
export const historyIsLong = (): boolean =>
  workflowInfo().continueAsNewSuggested || workflowInfo().historyLength > LONG_HISTORY;

/** Waits for the optional steps and the handlers, which closing the run would cut off. */
export function untilIdle(): Promise<void> {
  const run = currentRun();
  return CancellationScope.nonCancellable(() =>
    condition(() => run.background === 0 && allHandlersFinished()),
  );
}

/** The frame of every workflow: its stage, its details, `retry`, `resolve` and `outcome`. */
export function supervise<T>(policy: Policy, process: () => Promise<T>): Promise<T> {
  const run = new Run();
  return enterManner({ ...policy, run }, async () => {
    let result: { value: T } | { error: Error } | undefined;
    const onOutcome = async (): Promise<T> => {
      await CancellationScope.nonCancellable(() => condition(() => result !== undefined));
      if (result && 'value' in result) return result.value;
      throw toFailure(faultOf(result?.error));
    };
    setHandler(outcome, onOutcome, { description: 'Used by the API to wait for the result.' });

    try {
      const working = process();
      run.announce();
      result = { value: await working };
      if (run.standing.stage !== 'undone') run.show({ stage: 'done', details: 'Done.' });
    } catch (error) {
      if (error instanceof ContinueAsNew) throw error;
      const fault = faultOf(error);
      result = { error: error as Error };
      run.show({
        stage: 'undone',
        errorCode: fault.code,
        details: `Ended with \`${fault.code}\`: ${escapeMarkdown(fault.detail)}`,
      });
      if (fault.kind === 'misconfigured') reportMisconfiguration(fault);
    }
    await untilIdle();
    if ('error' in result) throw result.error;
    return result.value;
  });
}
