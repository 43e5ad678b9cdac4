import type { Fault } from './faults.ts';
import { DAY, MINUTE, SECOND } from './time.ts';

export type Reaction = 'fail' | 'retry' | 'ask-operator';

/** How a step deals with failure. A passing fault is retried for `retryForMs`, and then counts as `stuck`. */
export interface StepPolicy {
  on: Record<'refused' | 'misconfigured' | 'unresolved' | 'stuck', Reaction>;
  retryForMs: number;
  /** How often Temporal tries the step in one round. */
  attempts?: number;
  /** A limit on a round, queueing included. */
  deadlineMs?: number;
}

const always = (reaction: Reaction): StepPolicy['on'] => ({
  refused: reaction,
  misconfigured: reaction,
  unresolved: reaction,
  stuck: reaction,
});

/** Every policy there is. A row without `on` or `retryForMs` keeps that of the code around it. */
export const STEP_POLICIES = {
  /** A customer is waiting, and can send the request again. */
  customerWaiting: { on: always('fail'), retryForMs: 10 * MINUTE },
  /** The same, for a write that must be followed up even if it lands during a long outage. */
  customerWaitingAllDay: { on: always('fail'), retryForMs: DAY },
  /** Nobody is waiting. Only a refusal fails the step, and so undoes its saga. */
  critical: { on: { ...always('ask-operator'), refused: 'fail' }, retryForMs: DAY },
  /** The process cannot go on, or back, without this step. */
  neverFail: { on: always('ask-operator') },
  /** Its failure stops nothing. */
  background: { on: { ...always('fail'), misconfigured: 'retry' } },
  /** For a write that cannot be taken back, so that the saga's `recheck` runs often before it is sent. */
  shortRounds: { attempts: 3 },
  /** Something else will try again soon. */
  oneRound: { on: always('fail'), retryForMs: 0 },
  /** A check that the API's reply waits for, so that the reply can report an outage. */
  quickCheck: { on: always('fail'), retryForMs: 0, attempts: 3 },
  /** The same inside an update, which a repeated request cannot join, so even a stall must end in time. */
  quickUpdate: { on: always('fail'), retryForMs: 0, deadlineMs: 7 * SECOND },
} satisfies Record<string, Partial<StepPolicy>>;

export type PolicyName = keyof typeof STEP_POLICIES;

export function reactionTo({ kind }: Fault, waitedMs: number, { on, retryForMs }: StepPolicy): Reaction {
  const reaction = kind === 'passing' || kind === 'unknown' ? 'retry' : on[kind];
  return reaction === 'retry' && waitedMs >= retryForMs ? on.stuck : reaction;
}

/** The wait before a step's next round, or before a poll's next look: a quarter of the time lost so far. */
export const backoffMs = (waitedMs: number, shortestMs: number): number =>
  Math.min(Math.max(waitedMs / 4, shortestMs), DAY);
