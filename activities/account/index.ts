import type { ActivityFactories } from '../dependencies.ts';
import { addressActivities } from './address.ts';
import { customerRequestActivities } from './requests.ts';

export const ACCOUNT_ACTIVITIES: ActivityFactories = {
  salesforce: [customerRequestActivities],
  whmcs: [addressActivities],
};
