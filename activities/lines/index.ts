import type { ActivityFactories } from '../dependencies.ts';
import { lineActivationActivities } from './line-activation.ts';
import { lineChangeActivities } from './line-changes.ts';
import { lineMailActivities } from './mail.ts';
import { operationActivities } from './operations.ts';
import { serviceActivities } from './services.ts';
import { topUpBillingActivities } from './top-up-billing.ts';

export const LINE_ACTIVITIES: ActivityFactories = {
  workflows: [operationActivities],
  freebit: [lineActivationActivities, lineChangeActivities],
  whmcs: [topUpBillingActivities, serviceActivities],
  mail: [lineMailActivities],
};
