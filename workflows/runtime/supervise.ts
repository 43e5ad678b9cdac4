import {
  allHandlersFinished,
  CancellationScope,
  condition,
  ContinueAsNew,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { adviceAfterFailure } from '../../domain/advice.ts';
import { STEP_POLICIES } from '../../domain/step-policies.ts';
import { escapeMarkdown } from '../../domain/text.ts';
import { outcome } from '../messages.ts';
import { currentContext, currentRun, withContext } from './context.ts';
import { faultOf, findFault, toFailure } from './failures.ts';
import { Run } from './run.ts';
import { alertMisconfiguration, alertRefusal } from './step.ts';

type WorkflowPolicy = 'customerWaiting' | 'customerWaitingAllDay' | 'critical' | 'oneRound';

const LONG_HISTORY = 1000;

/** Whether a run that loops should continue as new. */
export const historyIsLong = (): boolean =>
  workflowInfo().continueAsNewSuggested || workflowInfo().historyLength > LONG_HISTORY;

/** Waits for the background steps and the handlers, which closing the run would cut off. */
export function finishBackgroundWork(): Promise<void> {
  const run = currentRun();
  return CancellationScope.nonCancellable(() =>
    condition(() => run.backgroundSteps === 0 && allHandlersFinished()),
  );
}

/** Lets a signal or update handler take steps, under the policy of the code that registers it. */
export function bindToRun<Args extends unknown[], T>(handler: (...args: Args) => T): (...args: Args) => T {
  const context = currentContext();
  return (...args) =>
    withContext(context, () => {
      const result = handler(...args);
      // A failed update ends no run, so only its caller would hear of it.
      if (result instanceof Promise) result.catch((error: unknown) => alertRefusal(findFault(error)));
      return result;
    });
}

/** The frame of every workflow: its steps' policy, its stage and details, and `retry`, `resolve` and `outcome`. */
export function supervise<T>(policy: WorkflowPolicy, process: () => Promise<T>): Promise<T> {
  const run = new Run();
  return withContext({ run, policy: STEP_POLICIES[policy] }, async () => {
    let result: { value: T } | { error: Error } | undefined;
    const onOutcome = async (): Promise<T> => {
      await CancellationScope.nonCancellable(() => condition(() => result !== undefined));
      if (result && 'value' in result) return result.value;
      throw toFailure(faultOf(result?.error));
    };
    setHandler(outcome, onOutcome, { description: 'Used by the API to wait for the result.' });

    try {
      const working = process();
      run.showStarted();
      result = { value: await working };
      if (run.status.stage !== 'undone') run.show({ stage: 'done', details: 'Done.' });
    } catch (error) {
      if (error instanceof ContinueAsNew) throw error;
      const fault = faultOf(error);
      result = { error: error as Error };
      const details = `Ended with \`${fault.code}\`: ${escapeMarkdown(fault.detail)}\n\n${adviceAfterFailure(fault) ?? ''}`;
      run.show({ stage: 'undone', errorCode: fault.code, details: details.trim() });
      if (fault.kind === 'misconfigured') alertMisconfiguration(fault);
      else alertRefusal(fault);
    }
    await finishBackgroundWork();
    if ('error' in result) throw result.error;
    return result.value;
  });
}
