import type { ActivityFactories } from '../dependencies.ts';
import { assigneeActivities, assignmentActivities } from './assignment.ts';
import { earlierBillingActivities } from './earlier-billing.ts';
import { lineActivationActivities } from './line-activation.ts';
import { lineChangeActivities } from './line-changes.ts';
import { lineMailActivities } from './mail.ts';
import { operationActivities } from './operations.ts';
import { candidateActivities, ownershipActivities, productKindActivities } from './ownership.ts';
import { serviceActivities } from './services.ts';
import { topUpBillingActivities } from './top-up-billing.ts';

export const LINE_ACTIVITIES: ActivityFactories = {
  workflows: [operationActivities],
  salesforce: [productKindActivities],
  freebit: [lineActivationActivities, lineChangeActivities, candidateActivities, assignmentActivities],
  whmcs: [
    topUpBillingActivities,
    serviceActivities,
    earlierBillingActivities,
    ownershipActivities,
    assigneeActivities,
  ],
  mail: [lineMailActivities],
};
