// What a change would cost, worked out as its settlement will be.
import type { Service } from '../billing.ts';
import type { Product } from '../catalog.ts';
import { lastDayOf } from '../lines/dates.ts';
import type { Line } from '../lines/line.ts';
import type { Change } from '../lines/operation.ts';
import type { Ownership } from '../lines/ownership.ts';
import { tokyoDate } from '../time.ts';
import { addOnsOf } from './add-ons.ts';
import { billsOnlyAfter, nextRenewal } from './invoiced-days.ts';
import { add, subtract, toYen, ZERO } from './money.ts';
import { billingOfOptions } from './paid-options.ts';
import { addDays, startOfNextMonth } from './periods.ts';
import { additionOf, endOf, repricingOf, type Offer } from './price-changes.ts';
import type { Books, PriceChange, Settlement } from './price-change.ts';
import { settlementOf } from './settlement.ts';
import { describeSettlement } from './statement.ts';
import { billedPrice, withTax } from './tax.ts';

export interface QuoteFacts {
  plan: Service;
  line: Line;
  books: Books;
  catalog: Product[];
  ownerships: Ownership[];
  /** Of the client's services, oldest first. */
  history: PriceChange[];
  settled: Settlement[];
  now: number;
}

/** Amounts are whole yen, with tax. */
export interface Quote {
  /** The first day at the new price. */
  effectiveOn: string;
  /** For the plan and its add-ons, after the change. */
  monthlyPrice: number;
  /** Invoiced once, or credited if below 0. Absent if staff will have to work it out. */
  amount?: number;
  lines: { description: string; amount: number }[];
}

/** WHMCS's default. It decides how much of a later change is settled, and how much a renewal bills. */
const RENEWAL_DAYS_AHEAD = 14;

/** The add-on that switching an option on would make. It has no id yet. */
const addOnFor = (
  { whmcsProductId, name, bookPrice }: Offer,
  { plan, books }: QuoteFacts,
  day: string,
): Service => ({
  ...plan,
  id: -whmcsProductId,
  productId: whmcsProductId,
  productName: name,
  billingCycle: 'Monthly',
  recurringSen: billedPrice(bookPrice, books.tax),
  nextDueDate: nextRenewal(plan, books.invoices, day),
});

type PricedChange = Change<'change-plan' | 'features' | 'cancel'>;

function effectsOf(change: PricedChange, facts: QuoteFacts, addOns: Service[], from: string) {
  const { plan, line, books, catalog, history } = facts;
  if (change.kind === 'cancel')
    return { changes: [plan, ...addOns].map((service) => endOf(service, from)), added: [] };
  if (change.kind === 'change-plan') {
    const repricing = {
      service: plan,
      from,
      tax: books.tax,
      history,
      bookPriceBefore: change.from?.bookPrice,
    };
    return { changes: change.offer ? [repricingOf({ ...repricing, to: change.offer })] : [], added: [] };
  }
  const { voice = {}, offers = {} } = change;
  const { toAdd, toEnd } = billingOfOptions({ voice, before: line, offers }, addOns, catalog);
  const added = toAdd.map((offer) => addOnFor(offer, facts, from));
  const additions = added.map((addOn) => additionOf(addOn, from, addOn.recurringSen));
  return { changes: [...additions, ...toEnd.map((addOn) => endOf(addOn, from))], added };
}

export function quoteOf(change: PricedChange, facts: QuoteFacts): Quote {
  const { plan, books, catalog, ownerships, settled, now } = facts;
  const day = tokyoDate(change.dueAt);
  const effectiveOn = change.kind === 'cancel' ? startOfNextMonth(lastDayOf(change.dueAt)) : day;
  const addOns = addOnsOf(plan, { services: books.services, catalog, ownerships });
  const { changes, added } = effectsOf(change, facts, addOns, effectiveOn);

  const isForecast = day > tokyoDate(now);
  // By a later day WHMCS has renewed at today's price. A renewal for the time after an end is cancelled.
  const renewedUntil = change.kind === 'cancel' ? addDays(effectiveOn, -1) : addDays(day, RENEWAL_DAYS_AHEAD);
  const renewed = (service: Service): Service =>
    isForecast && service.billingCycle === 'Monthly'
      ? { ...service, nextDueDate: nextRenewal(service, books.invoices, renewedUntil) }
      : service;
  const ends = changes.filter(({ kind }) => kind === 'end');
  const then: Books = {
    ...books,
    isForecast,
    services: [...books.services.map(renewed), ...added],
    invoices: books.invoices.map((invoice) =>
      invoice.status === 'Unpaid' && billsOnlyAfter(invoice, ends, books.services, books.invoices)
        ? { ...invoice, status: 'Cancelled' }
        : invoice,
    ),
  };
  const settlements = changes.map((each) => ({
    ...each,
    ...settlementOf(
      each,
      then,
      settled.filter(({ serviceId }) => serviceId === each.serviceId),
    ),
  }));

  const monthly = add(
    ...[plan, ...addOns].map(({ recurringSen }) => recurringSen),
    ...changes.map(({ price, priceBefore }) => subtract(price, priceBefore)),
  );
  const addedRate = settlements.find(({ unclear }) => !unclear)?.addedRate ?? books.taxation.addedRate;
  const isClear = settlements.every(({ unclear }) => !unclear);
  return {
    effectiveOn,
    monthlyPrice: toYen(withTax(monthly, addedRate)),
    amount: isClear ? toYen(add(...settlements.map(({ amount }) => amount))) : undefined,
    lines: settlements
      .filter(({ amount }) => amount !== ZERO)
      .map((settlement) => ({
        description: describeSettlement(settlement),
        amount: toYen(settlement.amount),
      })),
  };
}
