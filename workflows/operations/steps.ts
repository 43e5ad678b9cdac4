// This area's activities, declared once, each with the label that it shows in Web UI.
import type { HousekeepingActivities } from '../../activities/operations/housekeeping.ts';
import type { DriftActivities, RecentOrderActivities } from '../../activities/operations/reconciliation.ts';
import type { SweepActivities } from '../../activities/operations/sweep.ts';
import { steps } from '../runtime/step.ts';

export const portal = steps<HousekeepingActivities>('workflows', { pruneExpiredRows: 'Delete expired rows' });

export const salesforce = steps<SweepActivities & RecentOrderActivities>('salesforce', {
  signalApprovedOrders: 'Signal the approved Orders that are not started',
  countFulfilments: "Count the last hour's fulfilments",
  listRecentOrders: 'List the recent Orders',
});

export const whmcs = steps<DriftActivities>('whmcs', {
  compareOrders: 'Compare Orders with WHMCS and Freebit',
});
