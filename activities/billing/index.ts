import type { ActivityFactories } from '../dependencies.ts';
import { billingMailActivities } from './mail.ts';
import { optionActivities } from './options.ts';
import { planActivities } from './plans.ts';
import { settlementActivities } from './settle.ts';
import { upkeepActivities } from './upkeep.ts';

export const BILLING_ACTIVITIES: ActivityFactories = {
  whmcs: [planActivities, optionActivities, settlementActivities, upkeepActivities],
  mail: [billingMailActivities],
};
