import type { ActivityFactories } from '../dependencies.ts';
import { orderPlacementActivities } from './order-placement.ts';
import { orderStatusActivities } from './order-status.ts';
import { billingOrderActivities } from './billing-orders.ts';
import { firstInvoiceActivities } from './first-invoice.ts';
import { orderMailActivities } from './mail.ts';

export const ORDER_ACTIVITIES: ActivityFactories = {
  salesforce: [orderPlacementActivities, orderStatusActivities],
  whmcs: [billingOrderActivities, firstInvoiceActivities],
  mail: [orderMailActivities],
};
