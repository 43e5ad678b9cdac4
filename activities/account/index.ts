import type { ActivityFactories } from '../dependencies.ts';
import { addressActivities } from './address.ts';
import { emailMailActivities, loginEmailActivities } from './email-in-portal.ts';
import { accountEmailActivities, clientEmailActivities } from './email-in-providers.ts';
import { accountProfileActivities, clientProfileActivities, loginProfileActivities } from './profile.ts';
import { customerRequestActivities } from './requests.ts';

export const ACCOUNT_ACTIVITIES: ActivityFactories = {
  workflows: [loginProfileActivities, loginEmailActivities],
  salesforce: [customerRequestActivities, accountProfileActivities, accountEmailActivities],
  whmcs: [addressActivities, clientProfileActivities, clientEmailActivities],
  mail: [emailMailActivities],
};
