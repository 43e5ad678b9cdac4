// Which days WHMCS has invoiced for a service, and at what price. An invoice's due date says nothing of that.
import type { Invoice, Service } from '../billing.ts';
import { add, type Sen } from './money.ts';
import { addDays, addMonths, daysIn, includes, monthOf, periodsIn, type Period } from './periods.ts';

/** A service's line on an invoice. */
export interface ServiceLine {
  invoice: Invoice;
  period: Period;
  amount: Sen;
  /** What a promotion took off it, as a negative amount. */
  promo: Sen;
  isTaxed: boolean;
}

/** A first invoice has at most a part month and the next. A longer period is a misreading of the date format. */
const LONGEST_PERIOD_DAYS = 62;

export const isWaived = ({ status }: Invoice): boolean => status === 'Cancelled' || status === 'Refunded';

export const isOpen = (invoice: Pick<Invoice, 'status'>): boolean =>
  !['Paid', 'Draft', 'Cancelled', 'Refunded'].includes(invoice.status);

/** A line for the whole invoice, which does not say how much of it is one service's. */
export const isGroupDiscount = ({ type }: Invoice['items'][number]): boolean => type === 'GroupDiscount';

const periodOf = (description: string): Period | undefined =>
  periodsIn(description).find((period) => daysIn(period) <= LONGEST_PERIOD_DAYS);

export const cycleFrom = (from: string): Period => ({ from, to: addDays(addMonths(from, 1), -1) });

const isPartMonth = ({ from, to }: Period): boolean => to === monthOf(to).to && from !== monthOf(to).from;

/** The line's monthly price, if it bills one whole cycle. */
export const monthlyAmountOf = ({ period, amount, promo }: ServiceLine): Sen | undefined =>
  isPartMonth(period) || promo !== 0 ? undefined : amount;

/** Undefined if an open invoice does not say which days it bills, and the service's due date cannot tell either. */
export function linesOf(
  { id, nextDueDate }: Pick<Service, 'id' | 'nextDueDate'>,
  invoices: Invoice[],
): ServiceLine[] | undefined {
  const found = invoices.flatMap((invoice) => {
    const own = invoice.status === 'Draft' ? [] : invoice.items.filter(({ relatedId }) => relatedId === id);
    const promo = add(...own.filter(({ type }) => type === 'PromoHosting').map((item) => item.amountSen));
    return own
      .filter(({ type }) => type === 'Hosting')
      .map(({ description, amountSen: amount, isTaxed }) => ({
        line: { invoice, amount, promo, isTaxed },
        period: periodOf(description),
      }));
  });
  // WHMCS bills again from a due date that staff have moved back into a paid period.
  const isOverruled = ({ invoice, period }: ServiceLine): boolean =>
    invoice.status === 'Paid' && !!nextDueDate && period.from < nextDueDate && nextDueDate <= period.to;
  const dated = found
    .flatMap(({ line, period }) => (period ? [{ ...line, period }] : []))
    .filter((line) => !isOverruled(line));
  const [undated, another] = found.filter(({ line, period }) => !period && isOpen(line.invoice));
  if (!undated) return dated;
  // A due date moves only on payment, so a lone open invoice bills the cycle that starts there.
  if (another || !nextDueDate || dated.some(({ invoice }) => isOpen(invoice))) return undefined;
  // One that falls due on another day may be an earlier one that staff have put off.
  if (undated.line.invoice.dueDate !== nextDueDate) return undefined;
  return [...dated, { ...undated.line, period: cycleFrom(nextDueDate) }];
}

/** The lines that bill a day. One that staff have cancelled counts only if none has replaced it. */
export function linesOn(day: string, lines: ServiceLine[]): ServiceLine[] {
  const covering = lines.filter(({ period }) => includes(period, day));
  const standing = covering.filter(({ invoice }) => !isWaived(invoice));
  return standing.length > 0 ? standing : covering.slice(0, 1);
}

/** The first day for which WHMCS has made no invoice. */
export const firstUninvoicedDay = (nextDueDate: string, lines: ServiceLine[]): string =>
  [nextDueDate, ...lines.map(({ period }) => addDays(period.to, 1))].sort().at(-1) ?? nextDueDate;

/** Undefined unless the period that the service is due for has only a cancelled invoice. */
export function dayAfterCancelledRenewal(
  service: Pick<Service, 'id' | 'nextDueDate'>,
  invoices: Invoice[],
): string | undefined {
  const [line] = linesOn(service.nextDueDate ?? '', linesOf(service, invoices) ?? []);
  const isHeldUp = line?.invoice.status === 'Cancelled' && line.period.from === service.nextDueDate;
  return isHeldUp ? addDays(line.period.to, 1) : undefined;
}

/** Undefined unless the cron invoiced a service that was added on `addedOn` before its due date was moved. */
export function dueDateAfterEarlyRenewal(
  { id, nextDueDate }: Pick<Service, 'id' | 'nextDueDate'>,
  invoices: Invoice[],
  addedOn: string,
): string | undefined {
  const [line, another] = linesOf({ id, nextDueDate: addedOn }, invoices) ?? [];
  if (!line || another || line.period.from < addedOn) return undefined;
  const due = isOpen(line.invoice) ? line.period.from : addDays(line.period.to, 1);
  return due === nextDueDate ? undefined : due;
}

/** Under prorata billing a line's days belong to calendar months. */
export const cycleOfLine = (day: string, period: Period): Period =>
  isPartMonth(period) ? monthOf(day) : period;

/**
 * The cycle of a day that has no line, counted from the due date. A cycle that starts late in a month cannot be
 * told from its end, so the periods on the client's other lines are asked first.
 */
export function cycleAround(day: string, dueDate: string, invoices: Invoice[]): Period {
  if (day >= dueDate) {
    const cycle = cycleFrom(dueDate);
    return day <= cycle.to ? cycle : cycleAround(day, addDays(cycle.to, 1), invoices);
  }
  const to = addDays(dueDate, -1);
  const written = invoices
    .flatMap(({ items }) => items.flatMap(({ description }) => periodOf(description) ?? []))
    .find((period) => period.to === to && cycleFrom(period.from).to === to);
  const cycle = written ?? { from: addMonths(dueDate, -1), to };
  return day >= cycle.from ? cycle : cycleAround(day, cycle.from, invoices);
}

/** The start of the service's first cycle that has no invoice and begins after `day`. */
export function nextRenewal(
  service: Pick<Service, 'id' | 'nextDueDate'>,
  invoices: Invoice[],
  day: string,
): string {
  const open = firstUninvoicedDay(service.nextDueDate ?? day, linesOf(service, invoices) ?? []);
  return open > day ? open : addDays(cycleAround(day, open, invoices).to, 1);
}

/** Whether an invoice bills any of these services' days from their `from` on. */
export const billsAnyAfter = ({ items }: Invoice, ends: { serviceId: number; from: string }[]): boolean =>
  items.some(({ type, relatedId, description }) =>
    ends.some(
      ({ serviceId, from }) =>
        type === 'Hosting' && serviceId === relatedId && (periodOf(description)?.to ?? '') >= from,
    ),
  );

/** Whether all that an invoice bills is these services' days from their `from` on. */
export function billsOnlyAfter(
  { id, items }: Invoice,
  ends: { serviceId: number; from: string }[],
  services: Service[],
  invoices: Invoice[],
): boolean {
  const isAfterItsEnd = ({ type, relatedId }: Invoice['items'][number]): boolean => {
    const end = ends.find(({ serviceId }) => serviceId === relatedId);
    const service = services.find((each) => each.id === relatedId);
    if (!end || !service || !type.endsWith('Hosting')) return false;
    const lines = linesOf(service, invoices)?.filter(({ invoice }) => invoice.id === id) ?? [];
    return lines.length > 0 && lines.every(({ period }) => period.from >= end.from);
  };
  const charges = items.filter((item) => !isGroupDiscount(item));
  return charges.length > 0 && charges.every(isAfterItsEnd);
}
