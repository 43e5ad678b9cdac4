import type { ActivityFactories } from '../dependencies.ts';
import { ledgerActivities } from './ledger.ts';
import { alertActivities } from './alerts.ts';

export const OPERATIONS_ACTIVITIES: ActivityFactories = {
  workflows: [ledgerActivities],
  mail: [alertActivities],
};
