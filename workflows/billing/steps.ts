// This area's activities, declared once, each with the label that it shows in Web UI.
import type { BillingMailActivities } from '../../activities/billing/mail.ts';
import type { OptionActivities } from '../../activities/billing/options.ts';
import type { PlanActivities } from '../../activities/billing/plans.ts';
import type { SettlementActivities } from '../../activities/billing/settle.ts';
import type { UpkeepActivities } from '../../activities/billing/upkeep.ts';
import { proxySteps } from '../runtime/index.ts';

export const billing = proxySteps<
  PlanActivities & OptionActivities & SettlementActivities & UpkeepActivities
>('whmcs', {
  changeProduct: "Change the WHMCS service's product and price",
  billOptions: "Add or end the options' WHMCS services",
  endPlanAndAddOns: 'End the WHMCS service and its add-ons',
  repriceFamilyPlan: 'Reprice a family plan that is left alone',
  reviewServices: 'Look for ended plans and paid-off instalments',
  settleDifference: 'Invoice or credit the difference',
  collectDifference: 'Charge the invoice, or else mail it',
});

export const mail = proxySteps<BillingMailActivities>('mail', {
  sendFamilyPriceEnded: 'Mail that the family price has ended',
});
