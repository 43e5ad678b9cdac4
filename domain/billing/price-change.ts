import type { Invoice, Service } from '../billing.ts';
import type { Sen } from './money.ts';
import type { Period } from './periods.ts';
import type { Tax, TaxRate } from './tax.ts';

/** Prices are monthly, as WHMCS holds them. */
export interface PriceChange {
  serviceId: number;
  kind: 'start' | 'change' | 'end' | 'restore';
  /** The first day at the new price. */
  from: string;
  priceBefore: Sen;
  price: Sen;
  /** The product that the service is on afterwards, and its price before any discount. */
  productId: number;
  listPrice?: Sen;
  /** What staff gave, so that a row of changes does not round it again and again. */
  discount?: { price: Sen; listPrice: Sen };
  /** Starts the line that the customer reads. */
  reason: string;
}

export interface RecordedChange extends PriceChange {
  /** Names the event that it is part of. */
  key: string;
  isBooked: boolean;
}

/** Days that are alike. `owed` and `difference` are monthly prices. */
export interface Adjustment extends Period {
  cycleDays: number;
  owed: Sen;
  difference: Sen;
}

/** How a service's lines are taxed. */
export interface Taxation {
  isTaxed: boolean;
  /** What WHMCS adds on top of a line. */
  addedRate: TaxRate;
}

export interface Outcome extends Taxation {
  adjustments: Adjustment[];
  /** Whole yen with tax: above 0 to invoice, below 0 to credit. */
  amount: Sen;
  /** Why the sum cannot be worked out. Nothing is invoiced or credited then. */
  unclear?: string;
  /** The last of the days that are left to staff, where that is known. */
  unclearTo?: string;
}

export type Settlement = PriceChange & Outcome;

/** What WHMCS holds for a client. */
export interface Books {
  services: Service[];
  /** The open and the recent ones, oldest first. */
  invoices: Invoice[];
  /** An earlier day may have an invoice that is not among them. */
  completeFrom: string;
  /** The services whose recurring amount an open finding questions. */
  mispricedIds?: number[];
  currency?: string;
  /** The due dates are those of a later day, whose renewals have no invoice yet. */
  isForecast?: boolean;
  tax: Tax;
  /** For a service that has no line to tell. */
  taxation: Taxation;
}
