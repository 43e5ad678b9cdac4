import { AsyncLocalStorage } from '@temporalio/workflow';
import type { Fault } from '../../domain/faults.ts';
import type { Run } from './run.ts';

export type Response = 'fail' | 'wait' | 'ask-operator';

/** What each kind of step does about each kind of fault. `stuck` is a passing fault that has outlasted its patience. */
const RESPONSES = {
  /** A customer is waiting, and can send the request again. */
  attended: { refused: 'fail', misconfigured: 'fail', unresolved: 'fail', stuck: 'fail' },
  critical: {
    refused: 'fail',
    misconfigured: 'ask-operator',
    unresolved: 'ask-operator',
    stuck: 'ask-operator',
  },
  insisted: {
    refused: 'ask-operator',
    misconfigured: 'ask-operator',
    unresolved: 'ask-operator',
    stuck: 'ask-operator',
  },
  optional: { refused: 'fail', misconfigured: 'wait', unresolved: 'fail', stuck: 'fail' },
} satisfies Record<string, Record<string, Response>>;

/** How the steps of one stretch of a workflow deal with failure. */
export interface Manner {
  run: Run;
  steps: keyof typeof RESPONSES;
  /** How long a passing fault is retried. */
  patienceMs: number;
  /** How often Temporal tries a step in one round. */
  attempts?: number;
  /** A limit on each step, retries and queueing included. */
  deadlineMs?: number;
  /** Runs after each wait, before the step is tried again. It may throw to give the step up. */
  afterWait?: () => Promise<void>;
}

// It follows each branch of a run through its awaits, so a step can be a plain call.
const storage = new AsyncLocalStorage<Manner>();

export function currentManner(): Manner {
  const manner = storage.getStore();
  if (!manner) throw new Error('Steps run only inside supervise(), or a handler wrapped by inRun()');
  return manner;
}

export const currentRun = (): Run => currentManner().run;

export const enterManner = <T>(manner: Manner, work: () => T): T => storage.run(manner, work);

export const withManner = <T>(changes: Partial<Manner>, work: () => T): T =>
  enterManner({ ...currentManner(), ...changes }, work);

/** Lets a signal or update handler take steps, in the manner of the code that registers it. */
export function inRun<Args extends unknown[], T>(handler: (...args: Args) => T): (...args: Args) => T {
  const manner = currentManner();
  return (...args) => enterManner(manner, () => handler(...args));
}

export function respondTo({ kind }: Fault, waitedMs: number, { steps, patienceMs }: Manner): Response {
  const response = kind === 'passing' || kind === 'unknown' ? 'wait' : RESPONSES[steps][kind];
  return response === 'wait' && waitedMs >= patienceMs ? RESPONSES[steps].stuck : response;
}
