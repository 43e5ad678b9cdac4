import { add, subtract, ZERO, type Sen } from './billing/money.ts';
import type { PromoStanding } from './billing/promotions.ts';
import type { TaxRate } from './billing/tax.ts';
import type { Address, Profile } from './customer.ts';

export interface BillingClient extends Profile {
  id: number;
  status: string;
  address: Address;
  notes: string;
  customerNumber?: string;
  /** Such as `JPY`. WHMCS reads every amount that it is sent in this currency. */
  currency?: string;
  /** What WHMCS owes the client, and will put towards its invoices. */
  creditSen: Sen;
  isTaxExempt: boolean;
  /** WHMCS's cron does not charge this client's card. */
  isAutoChargeOff: boolean;
}

/** What `WHMCS_SERVICE_TYPES` can call a product that Salesforce does not know. */
export const SERVICE_TYPES = ['Internet', 'SIM', 'VPN', 'Add-on'] as const;
export type ServiceType = (typeof SERVICE_TYPES)[number];

/** What the custom fields of `WHMCS_LINE_FIELDS` hold, in its order. */
export const LINE_FIELDS = ['msisdn', 'iccid', 'eid'] as const;
export type LineField = (typeof LINE_FIELDS)[number];

export interface Service {
  id: number;
  clientId: number;
  orderId: number;
  productId: number;
  productName: string;
  groupName: string;
  domain: string;
  status: string;
  billingCycle: string;
  /** In whole yen, to show. */
  recurringAmount: number;
  recurringSen: Sen;
  firstPaymentSen: Sen;
  /** The promotion that lowered it, if one did. */
  promoId?: number;
  /** A choice's `value` is its name. */
  options: { id: number; type: string; value: string }[];
  registeredOn?: string;
  nextDueDate?: string;
  notes: string;
  configuredType?: ServiceType;
  /** Those that the service's product has. */
  lineFields?: Partial<Record<LineField, { id: number; value: string }>>;
}

export interface BillingOrder {
  id: number;
  clientId: number;
  status: string;
  invoiceId?: number;
  promoCode?: string;
}

/** A config option of a product. */
export interface ProductOption {
  productId: number;
  id: number;
  choices: { id: number; name: string }[];
}

/** What WHMCS's list of invoices tells of each. */
export interface InvoiceSummary {
  id: number;
  clientId: number;
  invoiceNumber: string;
  status: string;
  /** The whole charge in whole yen, including tax and what credit paid. */
  amount: number;
  createdOn?: string;
  dueDate?: string;
}

export interface InvoiceItem {
  id: number;
  type: string;
  relatedId: number;
  description: string;
  /** In whole yen, to show. */
  amount: number;
  amountSen: Sen;
  isTaxed: boolean;
}

export interface Invoice extends InvoiceSummary {
  amountSen: Sen;
  taxSen: Sen;
  taxRate: TaxRate;
  /** WHMCS 9 may show 0 although credit was used. */
  creditSen: Sen;
  /** Money taken through a gateway, less refunds. */
  paymentsSen: Sen;
  hasCreditNotes: boolean;
  /** Its gateway can charge a stored card. */
  isChargeable: boolean;
  wasChargeTried: boolean;
  notes: string;
  items: InvoiceItem[];
}

/** A row of a client's credit log. Credit that was spent is negative. */
export interface CreditEntry {
  id: number;
  description: string;
  amountSen: Sen;
  /** An invoice's id, or 0. */
  relatedId: number;
}

export interface PaymentGateway {
  name: string;
  displayName: string;
}

export interface PayMethod {
  id: number;
  type: string;
  description: string;
  /** Absent for a method that WHMCS stores itself. */
  gateway?: string;
  lastFour?: string;
  expiry?: string;
}

/** What WHMCS says about a customer who wants to order. */
export interface BillingStanding {
  /** One that can pay. */
  isClosed?: boolean;
  hasPayMethod: boolean;
  currency?: string;
  /** Absent if no code was given, or the API role may not look it up. */
  promo?: PromoStanding;
  address: Address;
  /** Services that are pending, active or suspended. */
  services: Pick<Service, 'productId' | 'groupName' | 'configuredType' | 'status' | 'billingCycle'>[];
}

export const isLive = ({ status }: Pick<Service, 'status'>): boolean =>
  ['Pending', 'Active', 'Suspended'].includes(status);

export const YEN = 'JPY';

export const isBilledInYen = ({ currency = YEN }: { currency?: string }): boolean => currency === YEN;

/** The tax of an invoice whose lines leave it out. 0 where they include it. */
export const taxOnTop = ({
  amountSen,
  taxSen,
  items,
}: Pick<Invoice, 'amountSen' | 'taxSen' | 'items'>): Sen =>
  taxSen > 0 ? subtract(amountSen, add(...items.map((item) => item.amountSen))) : ZERO;

/** WHMCS takes no order for such a client, but would still invoice and charge it. */
export const isClosed = ({ status }: Pick<BillingClient, 'status'>): boolean => status === 'Closed';

/** A draft is staff's work in progress, which the customer does not see. */
export const isIssued = ({ status }: InvoiceSummary): boolean => status !== 'Draft';

/** WHMCS's statuses, and `Overdue`, which it knows only as a filter. */
export const INVOICE_FILTERS = [
  'Unpaid',
  'Overdue',
  'Payment Pending',
  'Paid',
  'Collections',
  'Cancelled',
  'Refunded',
  'Draft',
] as const;

export const passesFilter = (
  filter: (typeof INVOICE_FILTERS)[number],
  { status, dueDate }: InvoiceSummary,
  today: string,
): boolean =>
  status === filter || (filter === 'Overdue' && status === 'Unpaid' && (dueDate ?? today) < today);

/** The unpaid invoice that falls due first. */
export const nextInvoice = (invoices: InvoiceSummary[]): InvoiceSummary | undefined =>
  invoices
    .filter(({ status }) => status === 'Unpaid')
    .sort((a, b) => (a.dueDate ?? '').localeCompare(b.dueDate ?? '') || a.id - b.id)[0];
