import type { ErrorCode } from './errors.ts';

/** The `Stage` search attribute. These names are a contract. */
export type Stage =
  | 'awaiting-approval'
  | 'scheduled'
  | 'awaiting-payment-method'
  | 'awaiting-carrier'
  | 'running'
  | 'undoing'
  | 'needs-operator'
  | 'done'
  | 'undone';

/** What a run shows of itself in Web UI. */
export interface Status {
  stage: Stage;
  /** Markdown. */
  details: string;
  errorCode?: ErrorCode;
}
