import type { ActivityFactories } from '../dependencies.ts';
import { auditProgressActivities } from './audit.ts';
import { chargeAuditActivities } from './charges.ts';
import { comparisonActivities } from './compare.ts';
import { billingCopyActivities } from './copy-billing.ts';
import { lineCopyActivities } from './copy-lines.ts';
import { salesCopyActivities } from './copy-sales.ts';
import { earlierComparisonSteps } from './earlier-comparison.ts';
import { findingCaseActivities } from './findings.ts';
import { housekeepingActivities } from './housekeeping.ts';
import { sweepActivities } from './sweep.ts';

export const OPERATIONS_ACTIVITIES: ActivityFactories = {
  workflows: [housekeepingActivities, auditProgressActivities, comparisonActivities],
  salesforce: [
    sweepActivities,
    salesCopyActivities,
    findingCaseActivities,
    earlierComparisonSteps('listRecentOrders', 'rereadOrders'),
  ],
  whmcs: [
    billingCopyActivities,
    chargeAuditActivities,
    earlierComparisonSteps('traceServices', 'listEndedServices'),
  ],
  freebit: [lineCopyActivities, earlierComparisonSteps('traceLines', 'keepLiving')],
};
