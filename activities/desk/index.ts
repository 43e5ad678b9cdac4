import type { ActivityFactories } from '../dependencies.ts';
import { loginActivities } from './logins.ts';
import { relinkAccountActivities, relinkClientActivities } from './relink.ts';
import { accountSearchActivities, clientSearchActivities, localSearchActivities } from './search.ts';

export const DESK_ACTIVITIES: ActivityFactories = {
  workflows: [localSearchActivities, loginActivities],
  salesforce: [accountSearchActivities, relinkAccountActivities],
  whmcs: [clientSearchActivities, relinkClientActivities],
};
