// WHMCS's records, under its own field names. Money is a number here, and text on the wire.
import type { Store, Table } from '../store.ts';

export interface FieldValue {
  id: number;
  value: string;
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
  card_last_four: string;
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
}

export interface Invoice {
  id: number;
  userid: number;
  status: string;
  date: string;
  duedate: string;
  datepaid: string;
  lastcaptureattempt: string;
  subtotal: number;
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
}

export interface Credit {
  id: number;
  clientid: number;
  date: string;
  description: string;
  amount: number;
  relid: number;
}

export interface Books {
  store: Store;
  clients: Table<Client>;
  users: Table<User>;
  paymethods: Table<PayMethod>;
  orders: Table<Order>;
  services: Table<Service>;
  invoices: Table<Invoice>;
  transactions: Table<Transaction>;
  credits: Table<Credit>;
}

export const openBooks = (store: Store): Books => ({
  store,
  clients: store.table<Client>('whmcs.clients', ['email']),
  users: store.table<User>('whmcs.users', ['email']),
  paymethods: store.table<PayMethod>('whmcs.paymethods', ['clientid']),
  orders: store.table<Order>('whmcs.orders', ['userid']),
  services: store.table<Service>('whmcs.services', ['clientid', 'orderid', 'domain']),
  invoices: store.table<Invoice>('whmcs.invoices', ['userid']),
  transactions: store.table<Transaction>('whmcs.transactions', ['invoiceid']),
  credits: store.table<Credit>('whmcs.credits', ['clientid']),
});

const TABLES = [
  'clients',
  'users',
  'paymethods',
  'orders',
  'services',
  'invoices',
  'transactions',
  'credits',
] as const;

/** Each kind of record counts from its own thousand, so that an id of the wrong kind soon shows. */
export const nextId = ({ store }: Books, table: (typeof TABLES)[number]): number =>
  TABLES.indexOf(table) * 1000 + store.next(`whmcs.${table}`);

export const booksState = (books: Books): Record<string, unknown[]> =>
  Object.fromEntries(TABLES.map((name) => [name, [...books[name].values()]]));

export const edit = <Row extends { id: number }>(table: Table<Row>, row: Row, changes: Partial<Row>): Row =>
  table.put(row.id, { ...row, ...changes });
