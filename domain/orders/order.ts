import type { Tax } from '../billing/tax.ts';
import type { BillingCycle, ItemClass, OptionValues } from '../catalog.ts';
import type { Customer } from '../customer.ts';
import type { Cart } from './input.ts';
import type { PortIn } from '../input/sim.ts';
import type { SimRequest } from './sim-request.ts';

export const APPROVED_STATUSES: [string, ...string[]] = ['Approved', 'Reactivate'];
export const CLOSED_STATUSES = ['Rejected', 'Cancelled'];

export type ActivationStatus = 'Not Started' | 'Activating' | 'Activated' | 'Failed';

export interface OrderItem {
  id: string;
  sku?: string;
  name: string;
  itemClass?: ItemClass;
  billingCycle?: BillingCycle;
  quantity: number;
  price: number;
  whmcsProductId?: number;
  /** The item's options over the product's, by WHMCS option id. Undefined if either is not a JSON object. */
  configOptions?: OptionValues;
  /** Those among them that the product lets a customer choose. */
  choices: OptionValues;
  planType?: string;
  planCode?: string;
  whmcsServiceId?: number;
}

/** A Salesforce Order. Staff can edit it, so nothing in it is trusted until it is checked for fulfilment. */
export interface Order {
  id: string;
  orderNumber: string;
  accountId: string;
  account: { email?: string; whmcsClientId?: number };
  status: string;
  /** Kaitsu placed it, or has begun on it. */
  isPortalOrder?: boolean;
  /** Its status is in Salesforce's Activated category, and Kaitsu placed it or has begun on it. */
  isPortalOrderActivated?: boolean;
  hasDoneStatus?: boolean;
  orderType?: string;
  activationStatus: ActivationStatus;
  scheduledAt?: string;
  promoCode?: string;
  accessMode?: string;
  simType?: string;
  eid?: string;
  portIn?: Partial<Record<keyof PortIn, string>>;
  card: { productNumber?: string; msisdn?: string; iccid?: string };
  errorCode?: string;
  whmcsOrderId?: number;
  lastProvisioningAt?: string;
  attemptCount: number;
  createdAt: string;
  lastUpdatedAt: string;
  items: OrderItem[];
}

/**
 * What staff have decided. Pressing Activate approves only the portal's Orders: an org activates its others for
 * reasons of its own. `done` on an Order that Kaitsu has not fulfilled means that staff saw to it themselves.
 */
export function decisionOn(order: Order): 'pending' | 'approved' | 'closed' | 'done' {
  if (CLOSED_STATUSES.includes(order.status)) return 'closed';
  if (order.hasDoneStatus) return 'done';
  return APPROVED_STATUSES.includes(order.status) || order.isPortalOrderActivated ? 'approved' : 'pending';
}

export type OrderProgress = Pick<Order, 'id' | 'status' | 'activationStatus' | 'errorCode' | 'whmcsOrderId'>;

export interface OrderPlacement {
  /** Names this request, and so the Order that it makes, however often it is repeated. */
  requestId: string;
  customer: Pick<Customer, 'sfAccountId' | 'whmcsClientId'>;
  cart: Cart;
}

export interface BillableItem {
  id: string;
  isPlan: boolean;
  billingCycle: BillingCycle;
  quantity: number;
  price: number;
  whmcsProductId: number;
  configOptions: OptionValues;
}

/** An Order that has passed every check that can be made before money or a line is involved. */
export interface ApprovedOrder {
  id: string;
  orderNumber: string;
  email?: string;
  whmcsClientId: number;
  promoCode?: string;
  items: BillableItem[];
  /** The ids of the items that are paid off in a number of payments, whenever the service goes live. */
  instalmentIds?: string[];
  sim?: SimRequest;
}

/** The WHMCS side of an order. */
export interface Billing {
  clientId: number;
  orderId: number;
  invoiceId?: number;
  /** By OrderItem id. */
  serviceIds: Record<string, number>;
  /** As it was when the order was priced. The first release did not note it. */
  tax?: Tax;
}
