// Each rule turns a customer's request into a change, or refuses it before anything is written.
import type { z } from 'zod';
import type { Service } from '../billing.ts';
import { offersFor } from '../billing/paid-options.ts';
import { offerOf } from '../billing/price-changes.ts';
import { atShownPrice, shownPrice, type TaxRate } from '../billing/tax.ts';
import { isValidOn, productOf, type Product } from '../catalog.ts';
import { Refusal } from '../faults.ts';
import type { cancelRequest, featuresRequest, planRequest, reissueRequest, topUpRequest } from './input.ts';
import { cancellationTime, firstOfNextMonth } from './dates.ts';
import type { Change, Operation } from './operation.ts';
import { isVoicePlan, PLAN_CODES, type Line } from './line.ts';
import { tokyoDate } from '../time.ts';

export interface LineSettings {
  pricePerGb: number;
  gapMs: number;
  cancelCutoffDay: number;
}

/** A service's own line, as it is when the customer asks. */
export interface LineFacts {
  service: Service;
  line: Line;
  settings: LineSettings;
  priceBookRate: TaxRate;
  now: number;
}

const MB_PER_GB = 1024;

export function topUpPrice(
  quotaMb: number,
  { pricePerGb }: LineSettings,
): { billedGb: number; price: number } {
  const billedGb = Math.ceil(quotaMb / MB_PER_GB);
  return { billedGb, price: billedGb * pricePerGb };
}

const dueAt = (scheduledAt: string | undefined, byDefault: number, now: number): number =>
  Math.max(scheduledAt ? Date.parse(scheduledAt) : byDefault, now);

/** A migrated client's product is not in the catalog, and then only Freebit can tell. */
function hasVoice({ service, line }: LineFacts, catalog: Product[]): boolean | undefined {
  const product = productOf(service, catalog);
  return product ? isVoicePlan(product) : line.hasVoice;
}

export function checkTopUp({ quotaMb }: z.output<typeof topUpRequest>, { settings, now }: LineFacts): Change {
  return { kind: 'top-up', dueAt: now, quotaMb, price: topUpPrice(quotaMb, settings).price };
}

/** The product that a line would get with this code. */
function planWith(
  planCode: string,
  { service, line, now }: LineFacts,
  catalog: Product[],
): Product | undefined {
  const current = productOf(service, catalog);
  const alike = catalog.filter(
    (product) =>
      product.itemClass === 'Service' &&
      product.planCode === planCode &&
      product.orderable &&
      isValidOn(tokyoDate(now), product) &&
      (current ? product.planType === current.planType : isVoicePlan(product) === line.hasVoice),
  );
  // A family discount is kept where the new size has one, and never gained.
  const plan =
    alike.find(({ hasFamilyDiscount }) => hasFamilyDiscount === current?.hasFamilyDiscount) ??
    alike.find(({ hasFamilyDiscount }) => !hasFamilyDiscount);
  return plan?.whmcsProductId && service.billingCycle === plan.billingCycle ? plan : undefined;
}

const currentCode = ({ service, line }: LineFacts, catalog: Product[]): string | undefined =>
  line.planCode ?? productOf(service, catalog)?.planCode;

/** Each plan that `checkPlanChange` would accept, at its shown price. */
export const plansOpenTo = (facts: LineFacts, catalog: Product[]) =>
  PLAN_CODES.filter((planCode) => planCode !== currentCode(facts, catalog)).flatMap((planCode) => {
    const plan = planWith(planCode, facts, catalog);
    return plan ? [{ ...atShownPrice(plan, facts.priceBookRate), planCode }] : [];
  });

export function checkPlanChange(
  { newPlanCode: planCode, assignGlobalIp, scheduledAt }: z.output<typeof planRequest>,
  facts: LineFacts,
  catalog: Product[],
): Change<'change-plan'> {
  const { service, line, settings, now } = facts;
  const current = productOf(service, catalog);
  if (planCode === currentCode(facts, catalog)) throw new Refusal('SAME_PLAN');

  const plan = planWith(planCode, facts, catalog);
  if (!plan?.whmcsProductId) throw new Refusal('PLAN_NOT_AVAILABLE');
  return {
    kind: 'change-plan',
    dueAt: dueAt(scheduledAt, firstOfNextMonth(now), now),
    planCode,
    assignGlobalIp,
    whmcsProductId: plan.whmcsProductId,
    price: shownPrice(plan.price, facts.priceBookRate),
    gapMs: settings.gapMs,
    offer: offerOf(plan),
    hasFamilyDiscount: plan.hasFamilyDiscount,
    from: {
      productId: service.productId,
      planCode: line.planCode,
      hasVoice: line.hasVoice,
      bookPrice: current?.price,
    },
  };
}

export function checkFeatures(
  { networkType, ...options }: z.output<typeof featuresRequest>,
  facts: LineFacts,
  catalog: Product[],
): Change<'features'> {
  const isDataOnly = hasVoice(facts, catalog) === false;
  const voice = Object.keys(options).length > 0 ? options : undefined;
  if (voice && isDataOnly) throw new Refusal('NO_VOICE_OPTIONS');
  return {
    kind: 'features',
    dueAt: facts.now,
    voice,
    networkType,
    gapMs: facts.settings.gapMs,
    offers: voice && offersFor(voice, catalog),
  };
}

export function checkReissue(
  { newEid, reason }: z.output<typeof reissueRequest>,
  { line, now }: LineFacts,
): Change {
  if (!line.eid) throw new Refusal('NOT_AN_ESIM');
  return { kind: 'reissue-esim', dueAt: now, newEid, reason };
}

/** Asking again, with no date, never puts off the customer's own cancellation among the `waiting` changes. */
export function checkCancellation(
  { scheduledAt }: z.output<typeof cancelRequest>,
  { service, settings, now }: LineFacts,
  waiting: Operation[] = [],
): Change<'cancel'> {
  const earlier = waiting.find(
    ({ kind, subscription }) => kind === 'cancel' && subscription.clientId === service.clientId,
  );
  const byDefault = Math.min(cancellationTime(now, settings.cancelCutoffDay), earlier?.dueAt ?? Infinity);
  return { kind: 'cancel', dueAt: dueAt(scheduledAt, byDefault, now) };
}
