import type { ActivityFactories } from '../dependencies.ts';
import { alertActivities } from './alerts.ts';
import { auditActivities } from './audit.ts';
import { caseActivities } from './cases.ts';
import { catalogActivities } from './catalog.ts';
import { ledgerActivities } from './ledger.ts';

/** The activities that belong to no one area. */
export const COMMON_ACTIVITIES: ActivityFactories = {
  workflows: [ledgerActivities, auditActivities],
  salesforce: [caseActivities, catalogActivities],
  mail: [alertActivities],
};
