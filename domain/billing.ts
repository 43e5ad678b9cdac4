import type { Address, Profile } from './customer.ts';

export interface BillingClient extends Profile {
  id: number;
  status: string;
  address: Address;
  notes: string;
  customerNumber?: string;
}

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
  services: Pick<Service, 'productId' | 'groupName' | 'status'>[];
}

export const isLive = ({ status }: Pick<Service, 'status'>): boolean =>
  ['Pending', 'Active', 'Suspended'].includes(status);
