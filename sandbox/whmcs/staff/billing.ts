import { z } from 'zod';
import { CallerError } from '../../http.ts';
import { edit, nextId, today, type Books } from '../books.ts';
import { daysAfter, daysBetween } from '../calendar.ts';
import { runCron } from '../cron.ts';
import { addInvoice, cancelInvoice, payInvoice, refundInvoice, withItems } from '../invoices.ts';
import type { Invoice, Promotion } from '../records.ts';
import { NO_DATE } from '../wire.ts';
import { amount, existing, flag, id, namedClient, patch, post, text, whichClient } from './route.ts';

const MOST_CRON_DAYS = 3660;

const item = z.object({
  description: text.default('Service'),
  amount,
  type: text.default(''),
  relid: id.default(0),
  taxed: flag.default(false),
});

const invoiceBody = z
  .strictObject({
    userid: id,
    status: text,
    date: text,
    duedate: text,
    paymentmethod: text,
    notes: text,
    items: z.array(item),
  })
  .partial();

const dateOrNever = z.union([z.iso.date(), z.literal([NO_DATE, '', null]).transform(() => NO_DATE)]);

// Not strict, so that a promotion can be given as GetPromotions shows it.
const promotionBody = z
  .object({
    code: text.min(1),
    type: z.enum(['Percentage', 'Fixed Amount', 'Price Override', 'Free Setup']),
    value: amount,
    recurring: flag.transform(Number),
    appliesto: z.union([text, id.array(), z.int()]).transform(String),
    startdate: dateOrNever,
    expirationdate: dateOrNever,
    maxuses: id,
    uses: id,
    onceperclient: flag.transform(Number),
  })
  .partial();

const PROMOTION_DEFAULTS: Omit<Promotion, 'id' | 'code'> = {
  type: 'Percentage',
  value: 10,
  recurring: 0,
  appliesto: '',
  startdate: NO_DATE,
  expirationdate: NO_DATE,
  maxuses: 0,
  uses: 0,
  onceperclient: 0,
};

const cronBody = z.strictObject({ ...whichClient.shape, date: z.iso.date(), from: z.iso.date() }).partial();

function setStatus(books: Books, invoice: Invoice, status = invoice.status): Invoice {
  if (status === 'Paid') return payInvoice(books, invoice);
  if (status === invoice.status) return invoice;
  if (status === 'Cancelled') return cancelInvoice(books, invoice);
  if (status === 'Refunded') return refundInvoice(books, invoice);
  return edit(books.invoices, invoice, { status });
}

export const billingRoutes = [
  post('invoices', invoiceBody, (books, { items = [item.parse({ amount: 1000 })], ...values }) => {
    const userid = existing(books.clients, values.userid, 'userid').id;
    return setStatus(books, addInvoice(books, { ...values, userid }, items));
  }),

  patch('invoices/:id', invoiceBody, (books, { items, status, ...changes }, key) => {
    const before = existing(books.invoices, key, 'invoice');
    const replaced = items && withItems(books, { ...before, items: [] }, items);
    const invoice = edit(books.invoices, before, { ...changes, ...replaced });
    return status ? setStatus(books, invoice, status) : invoice;
  }),

  post('promotions', promotionBody.required({ code: true }), (books, values) => {
    const promotionId = books.promotions.find('code', values.code)[0]?.id ?? nextId(books, 'promotions');
    return books.promotions.put(promotionId, { id: promotionId, ...PROMOTION_DEFAULTS, ...values });
  }),

  patch('promotions/:id', promotionBody, (books, changes, key) =>
    edit(books.promotions, existing(books.promotions, key, 'promotion'), changes),
  ),

  post('cron', cronBody, (books, { date = today(books), from = date, ...whose }) => {
    const days = daysBetween(from, date);
    if (days < 0 || days > MOST_CRON_DAYS)
      throw new CallerError('`from` must be within ten years before `date`');
    const clients = Object.keys(whose).length > 0 ? [namedClient(books, whose)] : undefined;
    for (let day = 0; day <= days; day++) runCron(books, daysAfter(from, day), clients);
    return undefined;
  }),
];
