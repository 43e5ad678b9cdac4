import type { ActivityFactories } from '../dependencies.ts';
import { userActivities } from './users.ts';
import { accountActivities } from './accounts.ts';
import { billingClientActivities } from './billing-clients.ts';
import { accessMailActivities } from './mail.ts';

export const ACCESS_ACTIVITIES: ActivityFactories = {
  workflows: [userActivities],
  salesforce: [accountActivities],
  whmcs: [billingClientActivities],
  mail: [accessMailActivities],
};
