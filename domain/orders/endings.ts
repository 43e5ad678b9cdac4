// How an order ends without being activated, and what its customer is told.
import { ERRORS, type ErrorCode } from '../errors.ts';
import { CLOSED_STATUSES, decisionOn, type Order } from './order.ts';

type Standing = Pick<Order, 'status' | 'activationStatus' | 'errorCode'>;

const awaitsCard = ({ activationStatus, errorCode }: Standing): boolean =>
  activationStatus === 'Failed' && errorCode === 'PAYMENT_METHOD_MISSING';

/** While it waits for its approval, its date or a card. Nothing is billed during any of those. */
export function isWithdrawable(order: Order, now: number): boolean {
  const decision = decisionOn(order);
  if (decision === 'done' || ['Activating', 'Activated'].includes(order.activationStatus)) return false;
  if (awaitsCard(order) || Date.parse(order.scheduledAt ?? '') > now) return true;
  return decision === 'pending' && order.activationStatus === 'Not Started';
}

/** Deleted, withdrawn, rejected or failed. */
export const hasComeToNothing = (order: Standing | undefined): boolean =>
  !order ||
  CLOSED_STATUSES.includes(order.status) ||
  (order.activationStatus === 'Failed' && !awaitsCard(order));

/** The customer can act on these. Any other cause is for staff, and an outage's "try again" would be wrong. */
const TOLD_AS_THEY_ARE: ErrorCode[] = [
  'PAYMENT_METHOD_MISSING',
  'PAYMENT_METHOD_OVERDUE',
  'CLIENT_CLOSED',
  'INVALID_PROMO_CODE',
  'RESERVATION_EXPIRED',
  'NUMBER_IN_USE',
  'CANCELLED',
];

/** Fit to show. The Order's own error message can quote a provider, and is for staff. */
export const toldCode = (errorCode: string | undefined): ErrorCode =>
  TOLD_AS_THEY_ARE.find((code) => code === errorCode) ?? 'ORDER_INVALID';

const REJECTION_MESSAGE =
  'We could not accept this order. Please contact support if you would like to know more.';

export function messageOf({ status, activationStatus, errorCode }: Standing): string | undefined {
  if (activationStatus === 'Activated' || status === 'Cancelled') return undefined;
  if (status === 'Rejected') return REJECTION_MESSAGE;
  return activationStatus === 'Failed' ? ERRORS[toldCode(errorCode)].message : undefined;
}
