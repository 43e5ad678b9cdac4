import { isInstalment } from '../billing/add-ons.ts';
import { MAX_QUANTITY } from '../catalog.ts';
import { FaultError, Refusal, type Fault } from '../faults.ts';
import { checkSim, invalid } from './sim-order.ts';
import { decisionOn, type ApprovedOrder, type BillableItem, type Order, type OrderItem } from './order.ts';

/** How far earlier runs got, by the ledger. */
export type Progress = 'nothing-sent' | 'reversible' | 'irreversible';

export type Verdict =
  | { is: 'pending' | 'closed' | 'activated' }
  | { is: 'scheduled'; until: number }
  | { is: 'invalid'; fault: Fault }
  | { is: 'approved'; order: ApprovedOrder };

/** What should happen to an Order now. Past the point of no return, the only way is forward. */
export function judgeOrder(
  order: Order,
  whmcsClientId: number | undefined,
  progress: Progress,
  now: number,
): Verdict {
  if (order.activationStatus === 'Activated' || order.whmcsOrderId) return { is: 'activated' };
  if (progress !== 'irreversible') {
    const decision = decisionOn(order);
    if (decision !== 'approved') return { is: decision === 'pending' ? 'pending' : 'closed' };
    const until = Date.parse(order.scheduledAt ?? '');
    if (until > now) return { is: 'scheduled', until };
  }
  try {
    return { is: 'approved', order: checkOrder(order, whmcsClientId) };
  } catch (error) {
    if (error instanceof FaultError) return { is: 'invalid', fault: error.fault };
    throw error;
  }
}

function checkOrder(order: Order, whmcsClientId: number | undefined): ApprovedOrder {
  if (!whmcsClientId) {
    throw new Refusal('CUSTOMER_NOT_MAPPED', {
      detail: 'The Account has no portal user and names no WHMCS client.',
    });
  }
  if (order.items.length === 0) throw invalid('The Order has no items.');
  const isSim = order.orderType === 'SIM' || order.items.some(({ planCode }) => planCode);
  return {
    id: order.id,
    orderNumber: order.orderNumber,
    email: order.account.email,
    whmcsClientId,
    promoCode: order.promoCode,
    items: order.items.map(checkItem),
    instalmentIds: order.items.filter(isInstalment).map(({ id }) => id),
    sim: isSim ? checkSim(order) : undefined,
  };
}

function checkItem(item: OrderItem): BillableItem {
  const { id, name, billingCycle, quantity, price, whmcsProductId, configOptions } = item;
  if (!whmcsProductId) throw invalid(`${name} has no WHMCS product id.`);
  if (!billingCycle) throw invalid(`${name} has no billing cycle.`);
  if (!configOptions)
    throw invalid(`The config options of ${name} are not a JSON object keyed by option id.`);
  if (!Number.isInteger(quantity) || quantity < 1 || quantity > MAX_QUANTITY) {
    throw invalid(`The quantity of ${name} must be a whole number from 1 to ${MAX_QUANTITY}.`);
  }
  if (!Number.isInteger(price) || price < 0)
    throw invalid(`The price of ${name} must be whole yen, 0 or more.`);
  return {
    id,
    isPlan: item.itemClass === 'Service',
    billingCycle,
    quantity,
    price,
    whmcsProductId,
    configOptions,
  };
}

/** An Order as step 1 of fulfilment finds it. */
export interface Review extends Pick<
  Order,
  'id' | 'accountId' | 'activationStatus' | 'attemptCount' | 'errorCode' | 'lastProvisioningAt'
> {
  verdict: Verdict;
  progress: Progress;
  /** For a mail about how it ended. An Order that Kaitsu neither placed nor began on is closed in silence. */
  notice?: Notice;
}

export interface Notice extends Pick<ApprovedOrder, 'id' | 'orderNumber' | 'email'> {
  accountId: string;
  status: string;
}
