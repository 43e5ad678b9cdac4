import { AsyncLocalStorage } from '@temporalio/workflow';
import { STEP_POLICIES, type PolicyName, type StepPolicy } from '../../domain/step-policies.ts';
import type { Run } from './run.ts';

/** What a step needs to know of the code that takes it. */
interface StepContext {
  run: Run;
  policy: StepPolicy;
  /** Runs after each wait, before the step is tried again. It may throw to give the step up. */
  beforeRetry?: () => Promise<void>;
}

// It follows each branch of a run through its awaits, so a step can be a plain call.
const storage = new AsyncLocalStorage<StepContext>();

export function currentContext(): StepContext {
  const context = storage.getStore();
  if (!context) throw new Error('Steps run only inside supervise(), or a handler wrapped by bindToRun()');
  return context;
}

export const currentRun = (): Run => currentContext().run;

export const withContext = <T>(context: StepContext, work: () => T): T => storage.run(context, work);

export const withBeforeRetry = <T>(beforeRetry: StepContext['beforeRetry'], work: () => T): T =>
  withContext({ ...currentContext(), beforeRetry }, work);

/** Takes the steps in `work` under a row of `STEP_POLICIES`. */
export function withPolicy<T>(name: PolicyName, work: () => T): T {
  const { run, policy, beforeRetry } = currentContext();
  const row = STEP_POLICIES[name];
  const inner = { on: policy.on, retryForMs: policy.retryForMs, ...row };
  // A row with reactions of its own must not be given up by a check that was set outside it.
  return withContext({ run, policy: inner, beforeRetry: 'on' in row ? undefined : beforeRetry }, work);
}
