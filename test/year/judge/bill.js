// What a customer should have been billed. WHMCS's invoices give only the periods, and its own rounding.
import { covers, dateOf, monthsOn } from './days.js';
import {
  billsDaysAfterAnEnd,
  costToCustomer,
  isBilled,
  isVoid,
  paidOn,
  returnedFrom,
  totalOf,
} from './invoices.js';
import { costOf, divide, fromYen, inYen, roundDown, sum, YEN } from './money.js';
import { firstUninvoicedDay, periodOf } from './periods.js';
import { lastEntry, priceOn } from './prices.js';

function costOfDays(item, { from, until }, monthlyPriceOn) {
  let [cost, period] = [0, undefined];
  for (let day = from; day < until; day++) {
    if (!period || !covers(period, day) || item.lines.some((line) => line.from === day))
      period = periodOf(item, day);
    cost += divide(monthlyPriceOn(day), period.until - period.from);
  }
  return cost;
}

/** Prepaid days and days that staff wrote off cost only a difference in price. Days that were a gift earn no credit. */
function owedOn(item, day, writtenOff) {
  const price = priceOn(item, day);
  const gift = item.gifts.find((days) => covers(days, day));
  if (gift) return Math.max(price - gift.price, 0);
  const settled = [...item.prepaid, ...(price > 0 ? writtenOff : [])].find((days) => covers(days, day));
  return price - (settled?.price ?? 0);
}

/** The renewals that WHMCS has yet to make, until the last change of price is behind them. It makes none twice. */
function renewalsToCome(item, writtenOff) {
  let [until, count] = [firstUninvoicedDay(item), 0];
  const lastStep = Math.max(...item.steps.map(({ from }) => from));
  if (!item.isRunning) return { until: Math.max(until, lastStep), count };
  for (; until < lastStep; until = monthsOn(until, 1))
    if (!writtenOff.some(({ from }) => from === until)) count++;
  return { until, count };
}

/** An order's line may be a part month, which WHMCS rounds. If it bills days before the service was live, they come off. */
function firstLineOf(item, tax) {
  const [line] = item.lines;
  if (!item.isOrdered || !line || isVoid(line.invoice)) return { exact: 0, billed: 0 };
  const exact = costOfDays(item, { from: item.from, until: line.until }, () => item.steps[0].price);
  const invoiced = costOf(line.amount, tax);
  const isRounded = Math.abs(invoiced - exact) <= costOf(0.5, tax);
  return { line, exact, billed: isRounded ? invoiced : invoiced + roundDown(exact - invoiced) };
}

/** A service costs the sum of its days. Where that differs from its invoices, the difference is rounded once. */
function billForDays(item, { tax, isWrittenOff }) {
  const writtenOff = item.lines
    .filter(({ invoice }) => isWrittenOff(invoice))
    .map((line) => {
      const period = periodOf(item, line.from);
      const isWhole = period.from === line.from && period.until === line.until;
      return { ...line, price: isWhole ? costOf(line.amount, tax) : item.steps[0].price };
    });
  const toCome = renewalsToCome(item, writtenOff);
  const days = { from: item.from, until: toCome.until };
  const owed = costOfDays(item, days, (day) => owedOn(item, day, writtenOff)) - toCome.count * item.price;
  const first = firstLineOf(item, tax);
  const renewals = item.lines.filter((line) => line !== first.line && !isVoid(line.invoice));
  const invoiced = sum(renewals.map(({ amount }) => costOf(amount, tax)));
  const prices = item.steps.map(({ from, price }) => `${inYen(price)} from ${dateOf(from)}`).join(', ');
  const notes = [
    ...item.prepaid.map(({ until }) => `prepaid before ${dateOf(until)}`),
    ...item.gifts.map(({ from, until }) => `free ${dateOf(from)} to ${dateOf(until - 1)}`),
    `its days before ${dateOf(toCome.until)}, less ${toCome.count} renewals to come, cost ${inYen(owed)}`,
  ];
  return {
    amount: first.billed + invoiced + roundDown(owed - first.exact - invoiced),
    text: `${item.name}: ${[prices, ...notes].join('; ')}`,
  };
}

/** All of them are owed, unless staff end the service itself. */
function billForInstalments(item) {
  const { holding, service, lines, price } = item;
  const invoiced = lines.filter(({ invoice }) => !isVoid(invoice)).length;
  const isOver = !isBilled(service) && !lastEntry(holding, 'ended');
  const count = isOver ? holding.instalments : Math.min(invoiced, holding.instalments);
  return { amount: count * price, text: `${item.name}: ${count} instalments of ${inYen(price)}` };
}

function billForFee({ name, price, serviceIds }, { books, isWrittenOff }) {
  const isForgiven = books.invoices.some(
    (invoice) => isWrittenOff(invoice) && invoice.items.some(({ relid }) => serviceIds.includes(relid)),
  );
  return { amount: isForgiven ? 0 : price, text: name };
}

const BILLS = { fee: billForFee, instalment: billForInstalments };

/** WHMCS rounds the tax that it adds to an invoice's total. */
function taxRounding({ items, tax }) {
  const invoices = new Set(items.flatMap(({ lines }) => lines.map(({ invoice }) => invoice)));
  const roundings = [...invoices]
    .filter((invoice) => !isVoid(invoice))
    .map((invoice) => totalOf(invoice) - sum(invoice.items.map(({ amount }) => costOf(amount, tax))));
  return { amount: sum(roundings.filter((each) => Math.abs(each) <= YEN / 2)), text: "WHMCS's rounding" };
}

/** What earlier ends have credited to an invoice for its own days. That corrects the invoice, and is nobody's money. */
function correctionsTo(invoice, { items, endedBeforeWriteOff }) {
  const credits = items
    .filter((item) => endedBeforeWriteOff(item, invoice))
    .flatMap((item) =>
      item.lines
        .filter((line) => line.invoice === invoice)
        .map(({ from, until }) =>
          costOfDays(item, { from: Math.max(from, item.until), until }, () => item.price),
        ),
    );
  return sum(credits.map((credit) => -roundDown(-credit)));
}

/** Closing a client forgives its Unpaid invoices, but not the part of them that the client's own credit had paid. */
function writeOffs(view) {
  const { books, isWrittenOff } = view;
  return books.invoices.filter(isWrittenOff).map((invoice) => {
    const isSettlement = invoice.items.every(({ type }) => type !== 'Hosting');
    const left = paidOn(invoice, books) - returnedFrom(invoice, books);
    const kept = left - Math.min(left, correctionsTo(invoice, view));
    return {
      amount: kept - (isSettlement ? totalOf(invoice) : 0),
      text: `Invoice ${invoice.id} written off`,
    };
  });
}

/** `leeway` is a yen for each time that staff did the rounding, or made a service that starts it afresh. */
export function billOf(view) {
  const { customer, items, books } = view;
  const topUps = customer.requests.filter(
    ({ kind, outcome }) => kind === 'top-up' && outcome === 'completed',
  );
  const parts = [
    ...items.map((item) => (BILLS[item.holding.kind] ?? billForDays)(item, view)),
    ...topUps.map(({ on, price }) => ({ amount: fromYen(price), text: `Top-up on ${on}` })),
    ...[taxRounding(view), ...writeOffs(view)].filter(({ amount }) => amount !== 0),
  ];
  const byHand = customer.money.filter(({ what }) => what === 'by-hand');
  const replaced = customer.holdings.flatMap(({ history }) =>
    history.filter(({ what }) => what === 'replaced'),
  );
  return {
    parts,
    expected: sum(parts.map(({ amount }) => amount)),
    found: costToCustomer(books, customer),
    leeway: (byHand.length + replaced.length) * YEN,
  };
}

/**
 * An end credits days of an Unpaid invoice. If staff then write that invoice off, WHMCS 9 hands the credit back,
 * though nobody paid it. This is the bill's shortfall where that explains all of it, and otherwise 0.
 */
export function unpaidCreditOf(view, { expected, found } = billOf(view)) {
  const { books, isWrittenOff } = view;
  const invoices = books.invoices.filter((each) => isWrittenOff(each) && billsDaysAfterAnEnd(each, view));
  const returned = sum(invoices.map((invoice) => returnedFrom(invoice, books)));
  return expected > found && expected - found <= Math.min(returned, books.credit) ? expected - found : 0;
}
