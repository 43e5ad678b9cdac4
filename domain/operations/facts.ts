import { isLive, type Service } from '../billing.ts';
import type { RecordedChange } from '../billing/price-change.ts';
import type { TaxRate } from '../billing/tax.ts';
import type { Product, ProductKind } from '../catalog.ts';
import type { Account, Customer } from '../customer.ts';
import { orderKeyOf } from '../ids.ts';
import type { Line } from '../lines/line.ts';
import type { Ownership } from '../lines/ownership.ts';
import type { Order } from '../orders/order.ts';

export interface ListedClient {
  id: number;
  email: string;
  status: string;
  /** Only for a client that was read alone, since WHMCS's list leaves it out. */
  creditSen?: number;
}

export interface ListedOrder extends Pick<
  Order,
  'id' | 'accountId' | 'status' | 'activationStatus' | 'whmcsOrderId' | 'lastProvisioningAt'
> {
  createdAt: string;
  /** The WHMCS client that its Account names. */
  namedClientId?: number;
}

/** Stands for the customer of an Order whose Account has no portal user and names no client. */
export const NO_CLIENT = 0;

/** What the systems hold for one WHMCS client. It is all that a kind's check sees. */
export interface CustomerFacts {
  clientId: number;
  /** `unknown` if the WHMCS role may not list clients, and this one could not be read alone. */
  client: ListedClient | 'deleted' | 'unknown';
  login?: Pick<Customer, 'email' | 'sfAccountId'>;
  /** A change of the login's email is under way, so the client may have the new one first. */
  isChangingEmail?: boolean;
  /** The login's Account, or what has become of it. */
  account?: Account | { lost: string };
  services: Service[];
  /** Other clients' services that own or name one of the customer's numbers, or that came from one of its Orders. */
  relatedServices: Service[];
  orders: ListedOrder[];
  /** The registry's rows for the customer, its services and its numbers: the current ones, then the newest. */
  ownerships: Ownership[];
  /** What Freebit said of each number that was read. Null if it does not know the number. */
  lines: Map<string, Line | null>;
  catalog: Product[];
  /** Also of the products that are no longer on sale. */
  productKinds: ProductKind[];
  priceBookRate: TaxRate;
  /** What Kaitsu has recorded of the services' prices, oldest first. */
  priceChanges: RecordedChange[];
}

export const allServices = ({ services, relatedServices }: CustomerFacts): Service[] => [
  ...services,
  ...relatedServices,
];

/** Whether an invoice is yet to come. A one-time fee stays Active for ever. */
export const hasRecurringBill = ({ services }: CustomerFacts): boolean =>
  services.some((service) => isLive(service) && service.recurringAmount > 0);

/** Whether a check needs more of the client than WHMCS's list has given. */
export const needsClientDetails = (facts: CustomerFacts): boolean =>
  facts.client === 'unknown'
    ? facts.clientId !== NO_CLIENT
    : facts.client !== 'deleted' && facts.client.creditSen === undefined && !hasRecurringBill(facts);

/** The services of every attempt at an Order, undone ones included. */
export const servicesOfOrder = (order: ListedOrder, facts: CustomerFacts): Service[] =>
  allServices(facts).filter(
    (service) => service.orderId === order.whmcsOrderId || orderKeyOf(service) === order.id.toLowerCase(),
  );
