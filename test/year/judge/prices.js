// What each holding costs on each day, from the script's record alone.
import { dateOf, dayOf, firstOfNextMonth } from './days.js';
import { discounted, fromYen } from './money.js';

export const isSimPlan = ({ kind, type }) => kind === 'plan' && type === 'SIM';

export const lastEntry = ({ history }, ...whats) => history.findLast(({ what }) => whats.includes(what));

/** The price on a day. A later step overrules an earlier one, even one that was yet to begin. */
export const priceOn = ({ steps }, day) => steps.findLast(({ from }) => from <= day)?.price ?? 0;

const endsLine = ({ what, by }) => what === 'line-ended' || (what === 'ended' && by === 'customer');

const AUDIT_TIME = 'T04:00:00+09:00';

/** Freebit does not say when a line left. One that is gone by the night's audit is taken to have left the day before. */
const lastDayOf = ({ on, at, by }) =>
  by === 'provider' && at < Date.parse(on + AUDIT_TIME) ? dateOf(dayOf(on) - 1) : on;

/** A SIM plan's end counts once both its line and its service have ended, and is dated by the line. */
function entriesOf(holding, hasLine) {
  const { history } = holding;
  if (!isSimPlan(holding)) return history;
  const isStatus = ({ what }) => what === 'ended' || what === 'restored';
  const lineEnd = hasLine(holding) ? undefined : history.find(endsLine);
  const [before, since] = [
    history.findLast((entry) => isStatus(entry) && entry.at < lineEnd?.at),
    history.filter((entry) => isStatus(entry) && entry.at >= lineEnd?.at),
  ];
  const statuses = before?.what === 'ended' ? [{ ...lineEnd, what: 'ended' }, ...since] : since;
  return [
    ...history.filter((entry) => !isStatus(entry)),
    ...statuses.map((entry) => ({ ...entry, lastDay: lastDayOf(lineEnd) })),
  ];
}

function begin(tariff, from, price, sku) {
  Object.assign(tariff, { from, sku, list: price, price, isRunning: true });
  tariff.steps.push({ from, price });
}

function reprice(tariff, from, price) {
  tariff.price = price;
  tariff.steps.push({ from, price });
}

function moveTo(tariff, from, sku, list, { tax }) {
  Object.assign(tariff, { sku, list });
  reprice(tariff, from, tariff.discount ? discounted(list, tariff.discount, tax) : list);
}

function stop(tariff, from, stoppedAt) {
  Object.assign(tariff, { until: from, stoppedAt, isRunning: false });
  tariff.steps.push({ from, price: 0 });
}

function noteDiscount(tariff) {
  tariff.discount = tariff.price < tariff.list ? { given: tariff.price, list: tariff.list } : undefined;
}

/** Add-ons end with their plan, and the oldest family plan that is left alone takes the ordinary price. */
function stopDependants({ holding, until, stoppedAt }, on, terms) {
  const running = terms.tariffs.filter((each) => each.isRunning && each.holding.type === holding.type);
  const plans = running.filter((each) => each.holding.kind === 'plan');
  const isOwn = ({ holding: addOn }) =>
    holding.type === 'Internet' ? plans.length === 0 : terms.planOf(addOn) === holding;
  for (const each of running)
    if (['add-on', 'option'].includes(each.holding.kind) && isOwn(each)) stop(each, until, stoppedAt);

  if (plans.length === 0 || !plans.every(({ sku }) => sku.endsWith('-FAMILY'))) return;
  const [oldest] = plans.toSorted((a, b) => a.holding.serviceId - b.holding.serviceId);
  const sku = oldest.sku.replace(/-FAMILY$/, '');
  moveTo(oldest, firstOfNextMonth(dayOf(on)), sku, terms.catalog.get(sku).price, terms);
  oldest.lostFamilyPrice = true;
}

const EFFECTS = {
  live: (tariff, { on, sku, price }) => begin(tariff, dayOf(on), fromYen(price), sku),

  migrated(tariff, { on, sku, price }, { firstDay, catalog }) {
    begin(tariff, Math.min(dayOf(firstDay), dayOf(on)), fromYen(price), sku);
    tariff.prepaid.push({ from: tariff.from, until: dayOf(on), price: tariff.price });
    tariff.list = catalog.get(sku)?.price ?? tariff.list;
    noteDiscount(tariff);
  },

  plan: (tariff, { on, sku, price }, terms) => moveTo(tariff, dayOf(on), sku, fromYen(price), terms),

  /** A price above the one that was shown is a mistake. It is not owed, though it has wiped out any discount. */
  price(tariff, { from, price }) {
    if (fromYen(price) > tariff.list) return delete tariff.discount;
    if (fromYen(price) !== tariff.price) reprice(tariff, dayOf(from), fromYen(price));
    return noteDiscount(tariff);
  },

  replaced: noteDiscount,

  'due-date': (tariff, { from, to }) =>
    tariff.gifts.push({ from: dayOf(from), until: dayOf(to), price: tariff.price }),

  ended(tariff, { on, at, by, lastDay = on }, terms) {
    if (!tariff.isRunning) return;
    const isSwitchedOff = tariff.holding.kind === 'option' && by !== 'staff';
    stop(tariff, isSwitchedOff ? dayOf(on) : firstOfNextMonth(dayOf(lastDay)), at);
    if (tariff.holding.kind === 'plan') stopDependants(tariff, on, terms);
  },

  restored(tariff, { on }) {
    if (tariff.isRunning) return;
    reprice(tariff, Math.max(dayOf(on), tariff.until), tariff.price);
    Object.assign(tariff, { until: undefined, stoppedAt: undefined, isRunning: true });
  },
};

/**
 * For each holding, its tariff: the `steps` of its monthly price, the days that were `prepaid` or `gifts`, its present
 * `sku` and `price`, and whether it `isRunning` or is owed only `until` a day.
 */
export function tariffsOf({ holdings }, terms) {
  const tariffs = holdings.map((holding) => ({ holding, steps: [], prepaid: [], gifts: [] }));
  const entries = tariffs
    .flatMap((tariff) => entriesOf(tariff.holding, terms.hasLine).map((entry) => ({ tariff, entry })))
    .sort((a, b) => a.entry.at - b.entry.at);
  for (const { tariff, entry } of entries) EFFECTS[entry.what]?.(tariff, entry, { ...terms, tariffs });
  return tariffs;
}
