// WHMCS's records, under its own field names. Money is a number here, and text on the wire.

export interface FieldValue {
  id: number;
  value: string;
  /** Of a custom field that staff added to one service. */
  name?: string;
}

export interface Client {
  id: number;
  /** The client's own id again, as in WHMCS's replies. */
  userid: number;
  owner_user_id: number;
  firstname: string;
  lastname: string;
  companyname: string;
  email: string;
  address1: string;
  address2: string;
  city: string;
  state: string;
  postcode: string;
  country: string;
  phonenumber: string;
  status: string;
  notes: string;
  credit: number;
  currency: number;
  taxexempt: boolean;
  disableautocc: boolean;
  language: string;
  marketing_emails_opt_in: boolean;
  datecreated: string;
  customfields: FieldValue[];
}

export interface User {
  id: number;
  email: string;
}

export interface PayMethod {
  id: number;
  clientid: number;
  type: string;
  /** Empty for what WHMCS stores itself. */
  gateway_name: string;
  card_last_four: string;
  /** `MM/YY`. */
  expiry_date: string;
  /** What the gateway says to a charge. */
  answer: 'approve' | 'decline' | 'pending';
}

export interface Order {
  id: number;
  ordernum: number;
  userid: number;
  date: string;
  status: string;
  amount: number;
  paymentmethod: string;
  invoiceid: number;
  promocode: string;
  promotype: string;
  promovalue: string;
  notes: string;
}

export interface Service {
  id: number;
  clientid: number;
  orderid: number;
  pid: number;
  qty: number;
  name: string;
  groupname: string;
  domain: string;
  status: string;
  billingcycle: string;
  firstpaymentamount: number;
  recurringamount: number;
  promoid: number;
  paymentmethod: string;
  regdate: string;
  nextduedate: string;
  terminationdate: string;
  notes: string;
  customfields: FieldValue[];
  configoptions: FieldValue[];
}

export interface InvoiceItem {
  id: number;
  type: string;
  relid: number;
  description: string;
  amount: number;
  taxed: boolean;
  /** The first day of the period that a service's line bills. */
  duedate?: string;
  /** Where paying the line moves the service's due date. */
  nextduedate?: string;
}

export interface Invoice {
  id: number;
  userid: number;
  status: string;
  date: string;
  duedate: string;
  datepaid: string;
  lastcaptureattempt: string;
  /** Without tax, in either mode. */
  subtotal: number;
  tax: number;
  taxrate: number;
  credit: number;
  /** What is left after credit. */
  total: number;
  paymentmethod: string;
  notes: string;
  items: InvoiceItem[];
}

export interface Transaction {
  id: number;
  userid: number;
  invoiceid: number;
  gateway: string;
  date: string;
  transid: string;
  amountin: number;
  amountout: number;
  /** Other than 0 for a credit note of WHMCS 9, which moves no money. */
  billingnoteid: number;
}

export interface Credit {
  id: number;
  clientid: number;
  date: string;
  description: string;
  amount: number;
  relid: number;
}

export interface Promotion {
  id: number;
  code: string;
  type: 'Percentage' | 'Fixed Amount' | 'Price Override' | 'Free Setup';
  value: number;
  recurring: number;
  /** Product ids, with commas. */
  appliesto: string;
  startdate: string;
  expirationdate: string;
  maxuses: number;
  uses: number;
  onceperclient: number;
}

export interface CancelRequest {
  id: number;
  userid: number;
  /** The service. */
  relid: number;
  date: string;
  type: string;
  reason: string;
}

/** What staff have changed about a product of the catalog. */
export interface ProductSettings {
  price: number;
  setupfee: number;
  tax: boolean;
  /** Whether the product follows the `prorata` switches. */
  proratabilling: boolean;
  /** 0 means no limit. */
  recurringcycles: number;
}
