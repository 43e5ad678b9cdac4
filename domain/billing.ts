import type { Address, Profile } from './customer.ts';

export interface BillingClient extends Profile {
  id: number;
  status: string;
  address: Address;
  notes: string;
  customerNumber?: string;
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
  recurringAmount: number;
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
}

export interface Invoice {
  id: number;
  clientId: number;
  invoiceNumber: string;
  status: string;
  /** The whole charge, including what credit paid. */
  amount: number;
  /** Credit and payments applied so far, less refunds. */
  paid: number;
  createdOn?: string;
  dueDate?: string;
  notes: string;
  items: { id: number; type: string; relatedId: number; description: string; amount: number }[];
}

/** What WHMCS's list of invoices tells of each. */
export type InvoiceSummary = Omit<Invoice, 'paid' | 'notes' | 'items'>;

export interface PaymentGateway {
  name: string;
  displayName: string;
}

export interface PayMethod {
  id: number;
  type: string;
  description: string;
  lastFour?: string;
  expiry?: string;
}

/** What WHMCS says about a customer who wants to order. */
export interface BillingStanding {
  hasPayMethod: boolean;
  address: Address;
  /** Services that are pending, active or suspended. */
  services: Pick<Service, 'productId' | 'groupName' | 'configuredType' | 'status'>[];
}

export const isLive = ({ status }: Pick<Service, 'status'>): boolean =>
  ['Pending', 'Active', 'Suspended'].includes(status);

/** A draft is staff's work in progress, which the customer does not see. */
export const isIssued = ({ status }: InvoiceSummary): boolean => status !== 'Draft';

/** The unpaid invoice that falls due first. */
export const nextInvoice = (invoices: InvoiceSummary[]): InvoiceSummary | undefined =>
  invoices
    .filter(({ status }) => status === 'Unpaid')
    .sort((a, b) => (a.dueDate ?? '').localeCompare(b.dueDate ?? '') || a.id - b.id)[0];
