// What each of Salesforce's events leads to. No I/O.
import { cacheTags } from '../domain/cache-tags.ts';
import { APPROVED_STATUSES } from '../domain/orders/order.ts';
import type { RecordChange, SalesforceEvent } from '../providers/salesforce/events/index.ts';

export interface OrderHint {
  sfOrderId: string;
  issuedAt: string;
  status?: string;
  source: 'platform-event' | 'change-event';
}

export interface Consequences {
  staleTags: string[];
  hints: OrderHint[];
  /** A merge shows only as the deletion of the Account that lost. */
  deletedAccounts?: string[];
  /** An approval may be hidden in the event, so Salesforce has to be asked. */
  needsSweep: boolean;
}

export const EVERY_SALESFORCE_TAG = [cacheTags.catalog, cacheTags.allAccounts, cacheTags.allOrders];

export const AFTER_LOST_EVENTS: Consequences = {
  staleTags: EVERY_SALESFORCE_TAG,
  hints: [],
  needsSweep: true,
};

export function consequencesOf(event: SalesforceEvent): Consequences {
  switch (event.is) {
    case 'undecodable':
      return AFTER_LOST_EVENTS;
    case 'provision-request': {
      const hint: OrderHint = { sfOrderId: event.sfOrderId, issuedAt: event.at, source: 'platform-event' };
      return { staleTags: [], hints: [hint], needsSweep: false };
    }
    case 'change': {
      const mayApprove = event.object === 'Order' && !event.isOwn;
      return {
        staleTags: staleTags(event),
        hints: mayApprove ? statusHints(event) : [],
        deletedAccounts: event.object === 'Account' && event.type === 'DELETE' ? event.ids : undefined,
        needsSweep: mayApprove && (event.isGap || !event.ids),
      };
    }
  }
}

function statusHints({ type, ids = [], status, at }: RecordChange): OrderHint[] {
  // Every new Order has a status, which is news only if it is an approval.
  if (!status || (type !== 'UPDATE' && !APPROVED_STATUSES.includes(status))) return [];
  return ids.map((sfOrderId) => ({ sfOrderId, issuedAt: at, status, source: 'change-event' }));
}

function staleTags({ object, type, ids, isGap, accountId }: RecordChange): string[] {
  switch (object) {
    case 'Product2':
    case 'PricebookEntry':
      return [cacheTags.catalog];
    case 'Account':
      return [
        ...(ids?.map(cacheTags.account) ?? [cacheTags.allAccounts]),
        // Its Orders go with it, or to the winner of a merge, and may send no events of their own.
        ...(type === 'DELETE' || type === 'UNDELETE' ? [cacheTags.allOrders] : []),
      ];
    case 'Order':
      // A gap does not say which Account's list the Order has joined.
      if (!ids || isGap) return [cacheTags.allOrders];
      return [...ids.map(cacheTags.order), ...(accountId ? [cacheTags.ordersOf(accountId)] : [])];
    default:
      // Such as Contact: each change to a person account also sends an Account event, which names the record.
      return [];
  }
}
