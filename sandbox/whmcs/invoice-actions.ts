import { paged, read, write, type Actions } from './action.ts';
import { edit, PAYMENT_METHOD, today, type Books } from './books.ts';
import { mailInvoice } from './emails.ts';
import { checkGateway, currencyCode, isVersion9, YEN } from './installation.ts';
import { addInvoice, applyCredit, balanceOf, cancelInvoice, withItems } from './invoices.ts';
import type { Params } from './params.ts';
import { transactionToWire } from './payments.ts';
import type { NewItem } from './periods.ts';
import type { Invoice, InvoiceItem } from './records.ts';
import { money, rowOr, toCents, WhmcsError, wrapped, type Fields } from './wire.ts';

const STATUSES = ['Draft', 'Unpaid', 'Paid', 'Cancelled', 'Refunded', 'Collections', 'Payment Pending'];
const SORT_FIELDS = ['id', 'date', 'duedate', 'total', 'status'] as const;

const plainItem = (description: string, amount = '', taxed = ''): NewItem => ({
  type: '',
  relid: 0,
  description,
  amount: toCents(Number(amount) || 0),
  taxed: !['', '0'].includes(taxed),
});

function sentFields(params: Params): Partial<Invoice> {
  const fields = params.pick(['status', 'date', 'duedate', 'notes', 'paymentmethod']);
  if (fields.status !== undefined && !STATUSES.includes(fields.status))
    throw new WhmcsError(`Invalid status ${fields.status}`);
  if (fields.paymentmethod !== undefined) checkGateway(fields.paymentmethod);
  return fields;
}

function editedItems({ items }: Invoice, params: Params): InvoiceItem[] {
  const deleted = [...params.array('deletelineids').values()].map(Number);
  return items
    .filter(({ id }) => !deleted.includes(id))
    .map((item) => {
      const sent = ['itemdescription', 'itemamount', 'itemtaxed'].map((name) =>
        params.array(name).get(String(item.id)),
      );
      if (sent.every((value) => value === undefined)) return item;
      if (sent.includes(undefined))
        throw new WhmcsError(
          'Missing Variables: itemdescription, itemamount and itemtaxed are required for each item being changed',
        );
      const { description, amount, taxed } = plainItem(sent[0] ?? '', sent[1], sent[2]);
      return { ...item, description, amount, taxed };
    });
}

function checkEditable(books: Books, invoice: Invoice, params: Params, fields: Partial<Invoice>): void {
  if (!isVersion9(books) || invoice.status === 'Draft') return;
  const editsLines = ['itemdescription', 'newitemdescription', 'deletelineids'].some(
    (name) => params.array(name).size > 0,
  );
  const onlyCancels = !editsLines && Object.keys(fields).length === 1 && fields.status === 'Cancelled';
  if (!onlyCancels || books.profile.has('whmcs-9-no-cancel'))
    throw new WhmcsError('Only an invoice in Draft status can be edited');
}

function sharedFields(books: Books, invoice: Invoice): Fields {
  const { userid, status, date, duedate, datepaid, paymentmethod, notes } = invoice;
  return {
    userid,
    invoicenum: '',
    status,
    date,
    duedate,
    datepaid,
    paymentmethod,
    notes,
    subtotal: money(invoice.subtotal),
    credit: money(books.profile.has('whmcs-9-hides-credit') ? 0 : invoice.credit),
    tax: money(invoice.tax),
    tax2: '0.00',
    taxrate: invoice.taxrate.toFixed(3),
    taxrate2: '0.000',
    // WHMCS 9 takes credit off the balance with a note, and leaves the total.
    total: money(invoice.total + (isVersion9(books) ? invoice.credit : 0)),
  };
}

function matchingInvoices(books: Books, params: Params): Invoice[] {
  const [userid, status] = [params.integer('userid'), params.text('status')];
  const field = SORT_FIELDS.find((name) => name === params.text('orderby')) ?? 'id';
  const direction = params.text('order')?.toLowerCase() === 'desc' ? -1 : 1;
  return (userid ? books.invoices.find('userid', userid) : [...books.invoices.values()])
    .filter((invoice) =>
      status === 'Overdue'
        ? invoice.status === 'Unpaid' && invoice.duedate < today(books)
        : !status || invoice.status === status,
    )
    .sort((a, b) => direction * (Number(a[field] > b[field]) - Number(a[field] < b[field])));
}

const itemToWire = ({ id, type, relid, description, amount, taxed }: InvoiceItem): Fields => ({
  id,
  type,
  relid,
  description,
  amount: money(amount),
  taxed: taxed ? 1 : 0,
});

export const invoiceActions: Actions = {
  CreateInvoice: write((books, params) => {
    const { id: userid } = rowOr(books.clients, params.integer('userid'), 'Client ID Not Found');
    const fields = { ...sentFields(params), ...(params.flag('draft') && { status: 'Draft' }) };
    if (fields.status === 'Draft' && params.flag('sendinvoice'))
      throw new WhmcsError(
        'Cannot create and send a draft invoice in a single API request. Please create and send separately.',
      );
    const items = params.names
      .flatMap((name) => /^itemdescription(\d+)$/.exec(name)?.[1] ?? [])
      .map((n) =>
        plainItem(
          params.text(`itemdescription${n}`) ?? '',
          params.text(`itemamount${n}`),
          params.text(`itemtaxed${n}`),
        ),
      );
    const added = addInvoice(books, { ...fields, userid, taxrate: params.amount('taxrate') }, items);
    const invoice = params.flag('autoapplycredit') ? applyCredit(books, added) : added;
    if (params.flag('sendinvoice')) mailInvoice(books, invoice);
    return { invoiceid: invoice.id, status: invoice.status };
  }),

  GetInvoice: read((books, params) => {
    const invoice = rowOr(books.invoices, params.integer('invoiceid'), 'Invoice ID Not Found');
    const transactions = books.transactions.find('invoiceid', invoice.id);
    const isClosedByNote = isVersion9(books) && ['Cancelled', 'Refunded'].includes(invoice.status);
    return {
      invoiceid: invoice.id,
      ...sharedFields(books, invoice),
      balance: money(isClosedByNote ? 0 : balanceOf(books, invoice)),
      lastcaptureattempt: invoice.lastcaptureattempt,
      ccgateway: invoice.paymentmethod === PAYMENT_METHOD,
      items: wrapped('item', invoice.items.map(itemToWire)),
      transactions: wrapped(
        'transaction',
        transactions.map((row) => transactionToWire(books, row)),
      ),
    };
  }),

  GetInvoices: read((books, params) =>
    paged(params, 'invoice', matchingInvoices(books, params), (invoice) => ({
      id: invoice.id,
      ...sharedFields(books, invoice),
      last_capture_attempt: invoice.lastcaptureattempt,
      created_at: `${invoice.date} 00:00:00`,
      currencycode: currencyCode(books.clients.get(invoice.userid)?.currency ?? YEN.id),
    })),
  ),

  UpdateInvoice: write((books, params) => {
    const before = rowOr(books.invoices, params.integer('invoiceid'), 'Invoice ID Not Found');
    const publishes = params.flag('publish') || params.flag('publishandsendemail');
    if (publishes && before.status !== 'Draft')
      throw new WhmcsError('Invoice must be in Draft status to be published');
    const fields = sentFields(params);
    checkEditable(books, before, params, fields);
    const added = [...params.array('newitemdescription')].map(([index, description]) =>
      plainItem(
        description,
        params.array('newitemamount').get(index),
        params.array('newitemtaxed').get(index),
      ),
    );
    const invoice = edit(
      books.invoices,
      fields.status === 'Cancelled' ? cancelInvoice(books, before) : before,
      {
        ...fields,
        ...withItems(books, { ...before, items: editedItems(before, params) }, added),
        ...(publishes && { status: 'Unpaid' }),
      },
    );
    if (params.flag('publishandsendemail')) mailInvoice(books, invoice);
    return { invoiceid: String(invoice.id) };
  }),
};
