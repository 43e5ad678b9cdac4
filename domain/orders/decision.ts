import { APPROVED_STATUSES, CLOSED_STATUSES } from './order.ts';

/** What an Order's `Status` can say beyond Kaitsu's own five words. */
export interface StatusFacts {
  status: string;
  /** The portal placed it, and its status is in Salesforce's Activated category. */
  isPortalOrderActivated?: boolean;
  hasDoneStatus?: boolean;
}

/**
 * What staff have decided. Pressing Activate approves only an Order from the portal: an org activates its other
 * Orders for reasons of its own. `done` on an Order that Kaitsu has not fulfilled means that staff saw to it.
 */
export function decisionOn(order: StatusFacts): 'pending' | 'approved' | 'closed' | 'done' {
  if (CLOSED_STATUSES.includes(order.status)) return 'closed';
  if (order.hasDoneStatus) return 'done';
  return APPROVED_STATUSES.includes(order.status) || order.isPortalOrderActivated ? 'approved' : 'pending';
}
