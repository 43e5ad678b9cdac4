import { tokyoNow, tokyoToday } from '../time.ts';
import { edit, nextId, type Books, type Invoice, type InvoiceItem } from './books.ts';
import { applyCredit } from './credits.ts';
import type { Params } from './params.ts';
import { checkGateway, PAYMENT_METHOD } from './products.ts';
import {
  money,
  NO_TIME,
  paged,
  read,
  rowOr,
  WhmcsError,
  wrapped,
  write,
  type Actions,
  type Fields,
} from './wire.ts';

export type NewItem = Omit<InvoiceItem, 'id'>;

const STATUSES = ['Draft', 'Unpaid', 'Paid', 'Cancelled', 'Refunded', 'Collections', 'Payment Pending'];
const SORT_FIELDS = ['id', 'date', 'duedate', 'total', 'status'] as const;

/** Numbers the new items, and gives the totals that follow. */
export function withItems(
  books: Books,
  { items: kept, credit }: Pick<Invoice, 'items' | 'credit'>,
  added: NewItem[],
): Pick<Invoice, 'items' | 'subtotal' | 'total'> {
  const items = [...kept, ...added.map((item) => ({ id: books.store.next('whmcs.invoiceitems'), ...item }))];
  const subtotal = items.reduce((sum, { amount }) => sum + amount, 0);
  return { items, subtotal, total: subtotal - credit };
}

export function addInvoice(
  books: Books,
  values: Partial<Invoice> & { userid: number },
  items: NewItem[],
): Invoice {
  const id = nextId(books, 'invoices');
  return books.invoices.put(id, {
    id,
    status: 'Unpaid',
    date: tokyoToday(),
    duedate: tokyoToday(),
    datepaid: NO_TIME,
    lastcaptureattempt: NO_TIME,
    credit: 0,
    paymentmethod: PAYMENT_METHOD,
    notes: '',
    ...values,
    ...withItems(books, { items: [], credit: values.credit ?? 0 }, items),
  });
}

const balanceOf = (books: Books, { id, total }: Invoice): number =>
  books.transactions
    .find('invoiceid', id)
    .reduce((rest, { amountin, amountout }) => rest - amountin + amountout, total);

/** Books a payment of whatever is still owed. */
export function payInvoice(books: Books, invoice: Invoice): Invoice {
  const amountin = balanceOf(books, invoice);
  if (amountin > 0) {
    const id = nextId(books, 'transactions');
    const { userid, paymentmethod: gateway } = invoice;
    books.transactions.put(id, {
      id,
      userid,
      invoiceid: invoice.id,
      gateway,
      date: tokyoNow(),
      transid: `ch_sandbox${id}`,
      amountin,
      amountout: 0,
    });
  }
  return edit(books.invoices, invoice, { status: 'Paid', datepaid: tokyoNow() });
}

const plainItem = (description: string, amount: string | undefined): NewItem => ({
  type: '',
  relid: 0,
  description,
  amount: Number(amount) || 0,
});

function sentFields(params: Params): Partial<Invoice> {
  const fields = params.pick(['status', 'date', 'duedate', 'notes', 'paymentmethod']);
  if (fields.status !== undefined && !STATUSES.includes(fields.status))
    throw new WhmcsError(`Invalid status ${fields.status}`);
  if (fields.paymentmethod !== undefined) checkGateway(fields.paymentmethod);
  return fields;
}

const sharedFields = ({
  userid,
  status,
  date,
  duedate,
  datepaid,
  paymentmethod,
  notes,
  ...invoice
}: Invoice): Fields => ({
  userid,
  invoicenum: '',
  status,
  date,
  duedate,
  datepaid,
  paymentmethod,
  notes,
  subtotal: money(invoice.subtotal),
  credit: money(invoice.credit),
  tax: '0.00',
  tax2: '0.00',
  total: money(invoice.total),
});

function matchingInvoices({ invoices }: Books, params: Params): Invoice[] {
  const [userid, status, today] = [params.integer('userid'), params.text('status'), tokyoToday()];
  const field = SORT_FIELDS.find((name) => name === params.text('orderby')) ?? 'id';
  const direction = params.text('order')?.toLowerCase() === 'desc' ? -1 : 1;
  return (userid ? invoices.find('userid', userid) : [...invoices.values()])
    .filter((invoice) =>
      status === 'Overdue'
        ? invoice.status === 'Unpaid' && invoice.duedate < today
        : !status || invoice.status === status,
    )
    .sort((a, b) => direction * (Number(a[field] > b[field]) - Number(a[field] < b[field])));
}

export const invoiceActions: Actions = {
  CreateInvoice: write((books, params) => {
    const { id: userid } = rowOr(books.clients, params.integer('userid'), 'Client ID Not Found');
    const fields = { ...sentFields(params), ...(params.flag('draft') && { status: 'Draft' }) };
    if (fields.status === 'Draft' && params.flag('sendinvoice'))
      throw new WhmcsError(
        'Cannot create and send a draft invoice in a single API request. Please create and send separately.',
      );
    const items = params.names
      .filter((name) => /^itemdescription\d+$/.test(name))
      .map((name) => plainItem(params.text(name) ?? '', params.text(name.replace('description', 'amount'))));
    const invoice = addInvoice(books, { ...fields, userid }, items);
    const { id, status } = params.flag('autoapplycredit') ? applyCredit(books, invoice) : invoice;
    return { invoiceid: id, status };
  }),

  GetInvoice: read((books, params) => {
    const invoice = rowOr(books.invoices, params.integer('invoiceid'), 'Invoice ID Not Found');
    const transactions = books.transactions
      .find('invoiceid', invoice.id)
      .map((row) => ({ ...row, amountin: money(row.amountin), amountout: money(row.amountout) }));
    return {
      invoiceid: invoice.id,
      ...sharedFields(invoice),
      balance: money(balanceOf(books, invoice)),
      lastcaptureattempt: invoice.lastcaptureattempt,
      ccgateway: invoice.paymentmethod === PAYMENT_METHOD,
      items: wrapped(
        'item',
        invoice.items.map((item) => ({ ...item, amount: money(item.amount), taxed: 0 })),
      ),
      transactions: wrapped('transaction', transactions),
    };
  }),

  GetInvoices: read((books, params) =>
    paged(params, 'invoice', matchingInvoices(books, params), (invoice) => ({
      id: invoice.id,
      ...sharedFields(invoice),
      last_capture_attempt: invoice.lastcaptureattempt,
      created_at: `${invoice.date} 00:00:00`,
      currencycode: 'JPY',
    })),
  ),

  UpdateInvoice: write((books, params) => {
    const invoice = rowOr(books.invoices, params.integer('invoiceid'), 'Invoice ID Not Found');
    const publishes = params.flag('publish') || params.flag('publishandsendemail');
    if (publishes && invoice.status !== 'Draft')
      throw new WhmcsError('Invoice must be in Draft status to be published');
    const added = [...params.array('newitemdescription')].map(([index, description]) =>
      plainItem(description, params.array('newitemamount').get(index)),
    );
    edit(books.invoices, invoice, {
      ...sentFields(params),
      ...withItems(books, invoice, added),
      ...(publishes && { status: 'Unpaid' }),
    });
    return { invoiceid: String(invoice.id) };
  }),

  CapturePayment: write((books, params) => {
    const unpaid = books.invoices.get(params.integer('invoiceid') ?? 0);
    if (unpaid?.status !== 'Unpaid') throw new WhmcsError('Invoice Not Found or Not Unpaid');
    const invoice = edit(books.invoices, unpaid, { lastcaptureattempt: tokyoNow() });
    const hasCard =
      invoice.paymentmethod === PAYMENT_METHOD &&
      books.paymethods.find('clientid', invoice.userid).length > 0;
    // Returned and not thrown, so that the attempt stays on record.
    if (!hasCard) return { result: 'error', message: 'Payment Attempt Failed' };
    payInvoice(books, invoice);
    return {};
  }),
};
