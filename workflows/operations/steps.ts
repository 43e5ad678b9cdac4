// This area's activities, declared once, each with the label that it shows in Web UI.
import type { FindingCaseActivities } from '../../activities/operations/findings.ts';
import type { HousekeepingActivities } from '../../activities/operations/housekeeping.ts';
import type {
  LineTraceActivities,
  RecentOrderActivities,
  ServiceTraceActivities,
} from '../../activities/operations/reconciliation.ts';
import type { SweepActivities } from '../../activities/operations/sweep.ts';
import type {
  EndedServiceActivities,
  LivingLineActivities,
} from '../../activities/operations/unbilled-lines.ts';
import { proxySteps } from '../runtime/index.ts';

export const portal = proxySteps<HousekeepingActivities>('workflows', {
  pruneExpiredRows: 'Delete expired rows',
});

export const salesforce = proxySteps<SweepActivities & RecentOrderActivities & FindingCaseActivities>(
  'salesforce',
  {
    updateFindingCase: "Open or close the finding's Case",
    signalApprovedOrders: 'Signal the approved Orders that are not started',
    countFulfilments: "Count the last hour's fulfilments",
    listRecentOrders: 'List the recent Orders',
    rereadOrders: 'Read the Orders that disagree again',
  },
);

export const whmcs = proxySteps<ServiceTraceActivities & EndedServiceActivities>('whmcs', {
  traceServices: "Read the Orders' services",
  listEndedServices: 'List the ended services that had a line',
});

export const freebit = proxySteps<LineTraceActivities & LivingLineActivities>('freebit', {
  traceLines: "Read the Orders' lines",
  keepLiving: "Read the ended services' lines",
});
