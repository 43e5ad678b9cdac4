import type { Findings } from '../domain/operations/finding.ts';
import type { Queue } from '../domain/queues.ts';
import type { Alerts } from '../providers/alerts.ts';
import type { Providers } from '../providers/index.ts';
import type { Store } from '../store/index.ts';
import type { Once } from './once.ts';

/** What an activity may know of, and send to, runs other than its own. */
export interface OtherRuns {
  signalApproval(sfOrderId: string, approval: { issuedAt: string; source: 'sweep' }): Promise<unknown>;
  /** Undefined if no run is open. */
  openStage(workflowId: string): Promise<string | undefined>;
  /** False unless Temporal says so. */
  hasEnded(run: { workflowId: string; runId: string }): Promise<boolean>;
  /** Does nothing if no run counts that email's wrong codes. */
  returnCodeTries(workflowId: string): Promise<void>;
  startAudit(): Promise<void>;
  /** Brings the audit's checks and chores forward for one customer. */
  startCustomerCheck(clientId: number): Promise<void>;
  startChore(workflowType: string, clientId: number): Promise<void>;
  /** Has the run that stands for the open findings raise this audit's alert. */
  announceFindings(auditId: string): Promise<void>;
}

/** The providers that each task queue may call. One that called another's would slip its rate limit, and share its delays. */
interface ProvidersOf extends Record<Queue, keyof Providers> {
  workflows: never;
  salesforce: 'salesforce';
  whmcs: 'whmcs';
  freebit: 'freebit';
  mail: 'mailer';
}

export type Dependencies<Q extends Queue> = Pick<Providers, ProvidersOf[Q]> & {
  runs: OtherRuns;
  findings: Findings;
  alerts: Alerts;
  store: Store;
  once: Once;
};

/** An area's activities, by the task queue that they run on. */
export type ActivityFactories = { [Q in Queue]?: ((dependencies: Dependencies<Q>) => object)[] };
