import type { TASK_QUEUES } from '../domain/queues.ts';
import { accountActivities } from './accounts.ts';
import { alertActivities } from './alerts.ts';
import { billingClientActivities } from './billing-clients.ts';
import { billingOrderActivities } from './billing-orders.ts';
import type { Dependencies } from './dependencies.ts';
import { ledgerActivities } from './ledger.ts';
import { lineActivationActivities } from './line-activation.ts';
import { mailActivities } from './mail.ts';
import { orderPlacementActivities } from './order-placement.ts';
import { orderStatusActivities } from './order-status.ts';
import { userActivities } from './users.ts';

export type ActivitiesByQueue = Record<keyof typeof TASK_QUEUES, object>;

export function createActivities(dependencies: Dependencies): ActivitiesByQueue {
  return {
    workflows: {
      ...ledgerActivities(dependencies),
      ...userActivities(dependencies),
    },
    salesforce: {
      ...accountActivities(dependencies),
      ...orderPlacementActivities(dependencies),
      ...orderStatusActivities(dependencies),
    },
    whmcs: {
      ...billingClientActivities(dependencies),
      ...billingOrderActivities(dependencies),
    },
    freebit: {
      ...lineActivationActivities(dependencies),
    },
    mail: {
      ...mailActivities(dependencies),
      ...alertActivities(dependencies),
    },
  };
}
