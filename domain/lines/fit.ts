// A change may fall due weeks after it was asked for. These rules say whether it still fits.
import { isLive, type Service } from '../billing.ts';
import type { ProductKind } from '../catalog.ts';
import type { Fault } from '../faults.ts';
import type { Line } from './line.ts';
import { endsLine, type Operation, type OperationKind } from './operation.ts';
import type { EndReason, Ownership } from './ownership.ts';

/** Why a change is not made. */
export type Misfit = Pick<Fault, 'code' | 'detail'>;

type PlanChange = Operation<'change-plan'>;

const outdated = (detail: string): Misfit => ({ code: 'CHANGE_OUTDATED', detail });

const NOT_OWNED: Misfit = { code: 'LINE_NOT_ACTIVE', detail: 'The service does not own this line.' };

export const CLIENT_CLOSED: Misfit = { code: 'CLIENT_CLOSED', detail: 'The WHMCS client is Closed.' };

/** A customer whose service is Suspended can still leave. */
export const statusAllows = (kind: OperationKind, service: Service): boolean =>
  kind === 'cancel' ? isLive(service) : service.status === 'Active';

/** So can one whose line Freebit has suspended, a state that has no known name. */
export const stateAllows = (kind: OperationKind, { state }: Line): boolean =>
  endsLine(kind) || state === 'active';

/** A line that has gone leaves its billing to be ended: by staff in any case, and by its customer if it has ended. */
export function ownerMisfit(kind: OperationKind, endReason?: EndReason): Misfit | undefined {
  const hasEnded = endReason === 'line-ended' || endReason === 'passed-on';
  const endsOnlyBilling = kind === 'terminate' || (kind === 'cancel' && hasEnded);
  return endReason && !endsOnlyBilling ? NOT_OWNED : undefined;
}

export interface BillingFacts {
  service?: Service;
  /** The service's last hold on the operation's number. */
  ownership?: Ownership;
  catalog: ProductKind[];
  /** The line's last completed plan change, which may have been under way when the customer asked. */
  lastPlanChange?: PlanChange;
  /** The product that Kaitsu last moved the service to, as it does when a family price ends. */
  repricedTo?: number;
}

function isOnExpectedProduct(
  { from, whmcsProductId, hasFamilyDiscount }: PlanChange,
  { productId }: Service,
  { catalog, lastPlanChange, repricedTo }: BillingFacts,
): boolean {
  if (productId === repricedTo && hasFamilyDiscount === false) return true;
  if (from) return [from.productId, whmcsProductId, lastPlanChange?.whmcsProductId].includes(productId);
  const [current, wanted] = [productId, whmcsProductId].map((id) =>
    catalog.find((product) => product.whmcsProductId === id),
  );
  return !current || !wanted || current.planType === wanted.planType;
}

export function billingMisfit(operation: Operation, facts: BillingFacts): Misfit | undefined {
  const { service, ownership } = facts;
  const misfit = ownership ? ownerMisfit(operation.kind, ownership.endReason) : NOT_OWNED;
  if (misfit || operation.kind === 'terminate') return misfit;

  if (!service) return outdated('WHMCS no longer has the service.');
  if (service.clientId !== operation.subscription.clientId)
    return outdated('The service has moved to another client.');
  if (!statusAllows(operation.kind, service)) return outdated(`The service is ${service.status}.`);
  if (operation.kind === 'change-plan' && !isOnExpectedProduct(operation, service, facts))
    return outdated('Staff have moved the service to another product.');
  return undefined;
}

function isOnExpectedPlan({ from, planCode }: PlanChange, line: Line, last?: PlanChange): boolean {
  if (!from) return true;
  const hasSameVoice = (from.hasVoice ?? line.hasVoice) === (line.hasVoice ?? from.hasVoice);
  const isKnown = from.planCode !== undefined && line.planCode !== undefined;
  return hasSameVoice && (!isKnown || [from.planCode, planCode, last?.planCode].includes(line.planCode));
}

export function lineMisfit(
  operation: Operation,
  line: Line,
  lastPlanChange?: PlanChange,
): Misfit | undefined {
  if (!stateAllows(operation.kind, line))
    return { code: 'LINE_NOT_ACTIVE', detail: `Freebit shows the line as ${line.state}.` };
  if (operation.kind === 'features' && operation.voice && line.hasVoice === false)
    return { code: 'NO_VOICE_OPTIONS', detail: 'Freebit shows the line as data-only.' };
  if (operation.kind === 'change-plan' && !isOnExpectedPlan(operation, line, lastPlanChange))
    return outdated('Staff have moved the line to another plan.');
  return undefined;
}
