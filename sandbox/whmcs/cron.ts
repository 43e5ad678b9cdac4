// WHMCS's daily automation, with its default settings.
import { edit, PAYMENT_METHOD, today, type Books } from './books.ts';
import { daysAfter } from './calendar.ts';
import { addInvoice, applyCredit } from './invoices.ts';
import { capture } from './payments.ts';
import { cycleAfter, recurs, serviceLine } from './periods.ts';
import { findProduct } from './products.ts';
import type { Client, Invoice, Service } from './records.ts';
import { isBilled } from './services.ts';
import { NO_DATE } from './wire.ts';

const RENEWAL_DAYS_AHEAD = 14;

/** The due date of each period that the service has been invoiced for. */
const invoicedPeriods = (invoices: Invoice[], { id }: Service): string[] =>
  invoices.flatMap(({ items, duedate }) =>
    items
      .filter(({ type, relid }) => type === 'Hosting' && relid === id)
      .map((item) => item.duedate ?? duedate),
  );

/** The status that the service takes once its due date comes, if it is not to be renewed. */
function endingOf(books: Books, service: Service, invoices: Invoice[]): string | undefined {
  if (books.cancelrequests.find('relid', service.id).length > 0) return 'Cancelled';
  const limit = findProduct(books, service.pid)?.recurringcycles ?? 0;
  const paid = invoices.filter(({ status }) => status === 'Paid');
  return limit > 0 && invoicedPeriods(paid, service).length >= limit ? 'Completed' : undefined;
}

/** A due date moves only on payment, so an Unpaid or cancelled invoice holds up the service's next one. */
function renewOrEnd(books: Books, { id: userid }: Client): void {
  const invoices = books.invoices.find('userid', userid);
  const horizon = daysAfter(today(books), RENEWAL_DAYS_AHEAD);
  const due = new Map<string, [Service, ...Service[]]>();
  for (const service of books.services.find('clientid', userid).filter(isBilled)) {
    const { id, nextduedate, billingcycle, recurringamount, paymentmethod } = service;
    const status = endingOf(books, service, invoices);
    const endsAtOnce = books.cancelrequests.find('relid', id).some(({ type }) => type === 'Immediate');
    if (status && (endsAtOnce || nextduedate <= today(books)))
      edit(books.services, service, { status, terminationdate: today(books) });
    if (status || !recurs(billingcycle) || recurringamount <= 0 || nextduedate === NO_DATE) continue;
    if (nextduedate > horizon || invoicedPeriods(invoices, service).includes(nextduedate)) continue;
    const group = `${nextduedate} ${paymentmethod}`;
    const others = due.get(group);
    due.set(group, others ? [...others, service] : [service]);
  }
  for (const services of due.values()) {
    const [{ nextduedate: duedate, paymentmethod }] = services;
    const items = services.map((service) =>
      serviceLine(books, service, service.recurringamount, cycleAfter(duedate, service.billingcycle)),
    );
    applyCredit(books, addInvoice(books, { userid, duedate, paymentmethod }, items));
  }
}

function chargeWhatIsDue(books: Books, { id: userid, disableautocc }: Client): void {
  if (disableautocc) return;
  const spared = books.orders
    .find('userid', userid)
    .filter(({ status }) => status === 'Pending' && books.profile.has('cron-spares-pending'))
    .map(({ invoiceid }) => invoiceid);
  for (const invoice of books.invoices.find('userid', userid)) {
    const { id, status, duedate, paymentmethod } = invoice;
    const isDue = status === 'Unpaid' && duedate <= today(books);
    if (isDue && paymentmethod === PAYMENT_METHOD && !spared.includes(id)) capture(books, invoice);
  }
}

/** Runs as it would at 09:00 on `date`, for every client or for those given. */
export function runCron(books: Books, date = today(books), clients = [...books.clients.values()]): void {
  const thatMorning = { ...books, now: () => `${date} 09:00:00` };
  books.store.transaction(() => {
    for (const client of clients) {
      renewOrEnd(thatMorning, client);
      chargeWhatIsDue(thatMorning, client);
    }
  });
}
