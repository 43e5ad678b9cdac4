// Everything that can be sent to a run, and what a run shows of itself. These names are a contract.
import { defineSearchAttributeKey } from '@temporalio/common';
import { defineSignal, defineUpdate } from '@temporalio/workflow';

export const SEARCH_ATTRIBUTES = {
  stage: defineSearchAttributeKey('Stage', 'KEYWORD'),
  errorCode: defineSearchAttributeKey('ErrorCode', 'KEYWORD'),
  sfOrderId: defineSearchAttributeKey('SfOrderId', 'KEYWORD'),
  sfAccountId: defineSearchAttributeKey('SfAccountId', 'KEYWORD'),
};

/** Carries the `X-Request-Id` from the API through a workflow to its activities. */
export const REQUEST_ID_HEADER = 'request-id';
/** Carries a W3C `traceparent` the same way. */
export const TRACE_HEADER = 'traceparent';

// Every run. Operators type signals by hand, so their input is checked, not trusted.
export const retry = defineSignal('retry');
export const resolve = defineSignal<[input: unknown]>('resolve');
/** Waits for the run's result, but not for its optional steps. */
export const outcome = defineUpdate<unknown>('outcome');

// Orders
export interface Approval {
  /** When Salesforce issued it, in ISO 8601. Without one, it is now. */
  issuedAt?: string;
  /** The Order's new `Status`, where the sender knows it. */
  status?: string;
  source?: 'call' | 'platform-event' | 'change-event' | 'sweep';
}
export const approve = defineSignal<[approval?: Approval]>('approve');
export const withdraw = defineUpdate<undefined>('withdraw');

// Findings
/** With an audit's id, that audit has left findings open. */
export const findingsChanged = defineSignal<[auditId?: string]>('findingsChanged');
