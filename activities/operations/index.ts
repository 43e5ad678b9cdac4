import type { ActivityFactories } from '../dependencies.ts';
import { findingCaseActivities } from './findings.ts';
import { housekeepingActivities } from './housekeeping.ts';
import { lineTraceActivities, recentOrderActivities, serviceTraceActivities } from './reconciliation.ts';
import { sweepActivities } from './sweep.ts';
import { endedServiceActivities, livingLineActivities } from './unbilled-lines.ts';

export const OPERATIONS_ACTIVITIES: ActivityFactories = {
  workflows: [housekeepingActivities],
  salesforce: [sweepActivities, findingCaseActivities, recentOrderActivities],
  whmcs: [serviceTraceActivities, endedServiceActivities],
  freebit: [lineTraceActivities, livingLineActivities],
};
