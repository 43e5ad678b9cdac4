import type { Inbox } from '../mail.ts';
import type { Profile } from '../profile.ts';
import type { Store, Table } from '../store.ts';
import { tokyoNow } from '../time.ts';
import type * as Records from './records.ts';

export const PAYMENT_METHOD = 'stripe';

export const WORKING_CARD: Omit<Records.PayMethod, 'id' | 'clientid'> = {
  type: 'RemoteCreditCard',
  gateway_name: PAYMENT_METHOD,
  card_last_four: '4242',
  expiry_date: '12/39',
  answer: 'approve',
};

const openTables = (store: Store) => ({
  clients: store.table<Records.Client>('whmcs.clients', ['email', 'owner_user_id']),
  users: store.table<Records.User>('whmcs.users', ['email']),
  paymethods: store.table<Records.PayMethod>('whmcs.paymethods', ['clientid']),
  orders: store.table<Records.Order>('whmcs.orders', ['userid']),
  services: store.table<Records.Service>('whmcs.services', ['clientid', 'orderid', 'domain']),
  invoices: store.table<Records.Invoice>('whmcs.invoices', ['userid']),
  transactions: store.table<Records.Transaction>('whmcs.transactions', ['invoiceid', 'userid']),
  credits: store.table<Records.Credit>('whmcs.credits', ['clientid']),
  promotions: store.table<Records.Promotion>('whmcs.promotions', ['code']),
  cancelrequests: store.table<Records.CancelRequest>('whmcs.cancelrequests', ['relid', 'userid']),
});

type Tables = ReturnType<typeof openTables>;

export interface Books extends Tables {
  store: Store;
  profile: Profile;
  inbox: Inbox;
  /** By product id. */
  productSettings: Table<Partial<Records.ProductSettings>>;
  /** `YYYY-MM-DD HH:MM:SS`. Nothing else in WHMCS reads the time, so the cron can be run for any date. */
  now: () => string;
}

export const today = (books: Books): string => books.now().slice(0, 10);

/** Gives the rows of an older journal the fields that were added since. */
function fillIn<Row extends { id: number }>(table: Table<Row>, defaults: Partial<Row>): void {
  for (const row of [...table.values()]) {
    if (Object.keys(defaults).some((field) => !(field in row))) table.put(row.id, { ...defaults, ...row });
  }
}

export function openBooks(store: Store, profile: Profile, inbox: Inbox): Books {
  const tables = openTables(store);
  fillIn(tables.clients, {
    currency: 1,
    taxexempt: false,
    disableautocc: false,
    language: '',
    marketing_emails_opt_in: false,
  });
  fillIn(tables.paymethods, WORKING_CARD);
  fillIn(tables.orders, { promotype: '', promovalue: '' });
  fillIn(tables.services, { promoid: 0 });
  fillIn(tables.invoices, { tax: 0, taxrate: 0 });
  fillIn(tables.transactions, { billingnoteid: 0 });
  return { ...tables, store, profile, inbox, productSettings: store.table('whmcs.products'), now: tokyoNow };
}

const TABLES: (keyof Tables)[] = [
  'clients',
  'users',
  'paymethods',
  'orders',
  'services',
  'invoices',
  'transactions',
  'credits',
  'promotions',
  'cancelrequests',
];

/** Each kind of record counts from its own thousand, so that an id of the wrong kind soon shows. */
export const nextId = ({ store }: Books, table: keyof Tables): number =>
  TABLES.indexOf(table) * 1000 + store.next(`whmcs.${table}`);

export const booksState = (books: Books): Record<string, unknown[]> =>
  Object.fromEntries(TABLES.map((name) => [name, [...books[name].values()]]));

export const edit = <Row extends { id: number }>(table: Table<Row>, row: Row, changes: Partial<Row>): Row =>
  table.put(row.id, { ...row, ...changes });
