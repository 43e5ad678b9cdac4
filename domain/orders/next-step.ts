// The decisions of an order's run, between one review of the Order and the next.
import type { Fault } from '../faults.ts';
import type { Status } from '../status.ts';
import { escapeMarkdown } from '../text.ts';
import { DAY, HOUR, MINUTE } from '../time.ts';
import type { Review } from './fulfilment.ts';
import type { ApprovedOrder } from './order.ts';

/** What an order is waiting for. Plain data, so that it can pass to the next run. */
export type Wait =
  | { for: 'nothing' }
  | { for: 'approval' }
  | { for: 'schedule'; until: number }
  | { for: 'pay-method'; clientId: number; failedAt: number }
  | { for: 'retry'; fault: Fault; failedAt: number };

/** How long a review is trusted without a signal that the Order has changed. */
export const REVIEW_LIFETIME = MINUTE;
/** How long a failed order waits for `retry` or a new approval. */
export const RETRY_WINDOW = 30 * DAY;

/** How long an order waits for a card. */
const CARD_WINDOW = 30 * DAY;
/** How often an Order that waits for its approval is read, in case the news of a decision was lost. */
export const APPROVAL_CHECK_INTERVAL = DAY;

export const isCardOverdue = (failedAt: number, now: number): boolean => now - failedAt >= CARD_WINDOW;

export const CARD_OVERDUE: Fault = {
  kind: 'refused',
  code: 'PAYMENT_METHOD_OVERDUE',
  detail: 'The customer added no pay method within 30 days.',
};

/** Whether the customer could withdraw the order up to the moment that it is marked Activating. */
export const wasWithdrawable = ({ errorCode }: Review, wait: Wait): boolean =>
  wait.for === 'schedule' || errorCode === 'PAYMENT_METHOD_MISSING';

/** An approval that is delivered again must not restart an Order that an earlier run left failed. */
export function isStaleApproval(
  { verdict, activationStatus, errorCode, lastProvisioningAt, progress }: Review,
  { wait, approvedAt = 0, runStartedAt }: { wait: Wait; approvedAt?: number; runStartedAt: number },
): boolean {
  if (wait.for !== 'approval' || verdict.is === 'activated' || progress !== 'nothing-sent') return false;
  if (activationStatus !== 'Failed' || errorCode === 'PAYMENT_METHOD_MISSING') return false;
  const failedAt = Date.parse(lastProvisioningAt ?? '');
  return approvedAt < failedAt && failedAt < runStartedAt;
}

/** Whether fulfilment may go on after a second review. Past the point of no return it must. */
export function isStillAsApproved(order: ApprovedOrder, review: Review | undefined): boolean {
  const terms = (of: ApprovedOrder): string =>
    JSON.stringify({ ...of, email: undefined, instalmentIds: undefined });
  if (review?.progress === 'irreversible') return true;
  return review?.verdict.is === 'approved' && terms(review.verdict.order) === terms(order);
}

/** Every minute for an hour, then less often, and once more as the time runs out. */
export const cardCheckIntervalMs = (waitedMs: number): number =>
  waitedMs < HOUR ? MINUTE : Math.min(waitedMs / 12, 6 * HOUR, Math.max(CARD_WINDOW - waitedMs, MINUTE));

export function statusDuring(wait: Exclude<Wait, { for: 'nothing' }>): Status {
  switch (wait.for) {
    case 'approval':
      return { stage: 'awaiting-approval', details: 'Waiting for staff to approve the Order in Salesforce.' };
    case 'schedule':
      return {
        stage: 'scheduled',
        details: `Approved, and scheduled for ${new Date(wait.until).toISOString()}.`,
      };
    case 'pay-method':
      return {
        stage: 'awaiting-payment-method',
        errorCode: 'PAYMENT_METHOD_MISSING',
        details:
          'The customer has been asked to add a card. The order goes on by itself when one appears; `retry` looks now. ' +
          `Without one it fails at ${new Date(wait.failedAt + CARD_WINDOW).toISOString()}.`,
      };
    case 'retry':
      return {
        stage: 'needs-operator',
        errorCode: wait.fault.code,
        details:
          `The order failed with \`${wait.fault.code}\`: ${escapeMarkdown(wait.fault.detail)}\n\n` +
          'Mend the cause, then send the signal `retry`, with no input, or approve the Order again in Salesforce. ' +
          `Otherwise the run ends at ${new Date(wait.failedAt + RETRY_WINDOW).toISOString()}.`,
      };
  }
}
