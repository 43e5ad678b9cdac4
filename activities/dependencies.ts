import type { Queue } from '../domain/queues.ts';
import type { Providers } from '../providers/index.ts';
import type { Store } from '../store/index.ts';
import type { Once } from './once.ts';

/** What an activity may know of, and send to, runs other than its own. */
export interface OtherRuns {
  signalApproval(sfOrderId: string, approval: { issuedAt: string; source: 'sweep' }): Promise<unknown>;
  /** Undefined if no run is open. */
  openStage(workflowId: string): Promise<string | undefined>;
}

export interface Dependencies extends Providers {
  runs: OtherRuns;
  store: Store;
  once: Once;
}

/** An area's activities, by the task queue that they run on. */
export type ActivityFactories = Partial<Record<Queue, ((dependencies: Dependencies) => object)[]>>;
