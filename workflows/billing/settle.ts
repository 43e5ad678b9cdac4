import { patched } from '@temporalio/workflow';
import type { PlanEnd } from '../../activities/billing/plans.ts';
import type { BillingEvent } from '../../activities/billing/settle.ts';
import type { Product } from '../../domain/catalog.ts';
import { inBackground } from '../runtime/index.ts';
import { billing, mail } from './steps.ts';

export const settlesByTheDay = (): boolean => patched('settle-by-the-day');

/** Invoices or credits the days that WHMCS has billed at another price. */
export async function settle(event: BillingEvent): Promise<void> {
  const invoiceId = await billing.settleDifference(event);
  if (invoiceId) await billing.collectDifference(event, invoiceId);
}

/** Ends a plan's billing, and all that depends on the plan. */
export async function endPlan(end: PlanEnd, catalog: Product[]): Promise<void> {
  await billing.endPlanAndAddOns(end, catalog);
  await settle(end);
  const repriced = await billing.repriceFamilyPlan(end, catalog);
  if (!repriced) return;
  await settle(repriced);
  inBackground(() => mail.sendFamilyPriceEnded(repriced));
}
