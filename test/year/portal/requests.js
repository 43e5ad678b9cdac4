// Sending a customer's request, and following it to its end.
import { ok } from '../../support/http.js';
import { dayOf } from '../calendar.js';
import {
  extrasOf,
  isBilled,
  mend,
  note,
  noteSideEffects,
  now,
  openBreaks,
  plansOf,
  statusOf,
} from '../record.js';
import { clearFaults, strike } from './faults.js';

export const OPTIONS = {
  voiceMailEnabled: 'SIM-ADDON-VOICE-MAIL',
  callWaitingEnabled: 'SIM-ADDON-CALL-WAITING',
};

/**
 * Sends a write under an id of its own, which follows its runs to the providers, and so can a fault. Returns the
 * reply's body, or undefined if it is refused. A refusal is a failure unless it is among the `expected` codes.
 */
export async function send(life, kind, { method = 'post', path, body, expected = [] }) {
  const requestId = `customer-${life.customer.n}-request-${++life.sent}`;
  const fault = await strike(life, kind, requestId);
  const headers = { 'x-request-id': requestId, 'idempotency-key': requestId };
  const reply = await life.browser.persist(() => life.api[method](path, body, headers));
  if (reply.status < 300) return { ...reply.body, request: { ...now(), kind, requestId, fault, body } };

  const wasStruck = await clearFaults(life, requestId);
  life.tell(`is refused with ${reply.body.code}`);
  if (!wasStruck && !expected.includes(reply.body.code))
    life.fail(
      6,
      `${kind} was refused for no reason: ${JSON.stringify({ ...reply.body, requestId: undefined })}`,
    );
  return undefined;
}

/** For a request that ends later. */
export function keep({ customer }, { request }, details) {
  const kept = { ...request, email: customer.loginEmail, dueOn: request.on, ...details };
  customer.requests.push(kept);
  return kept;
}

export async function read(life, path) {
  return ok(await life.browser.persist(() => life.api.get(path)));
}

const APPLIED = [undefined, 'slow', 'cut-body', 'drop-reply', 'apply-then-stall'];

export const wasApplied = ({ fault }) => APPLIED.includes(fault);

const dated = (instant) => ({ on: dayOf(instant), at: +new Date(instant) });

const KINDS = { Service: 'plan', Activation: 'fee' };

function kindOf({ sku, itemClass, billingCycle }) {
  if (billingCycle !== 'Monthly') return 'fee';
  if (itemClass === 'Installation') return 'instalment';
  return KINDS[itemClass] ?? (Object.values(OPTIONS).includes(sku) ? 'option' : 'add-on');
}

/** The customer has what the order's preview showed, from the day that it was handed over. */
async function noteActivation({ world, customer }, order, { salesforce, freebit }) {
  const { orderType: type, configurations: { eid } = {} } = order.body;
  const calls = await world.sandbox.calls(order.requestId);
  const live = dated(calls.find(({ operation }) => operation === 'AcceptOrder').at);
  const skus = new Map(salesforce.Product2.map(({ Id, StockKeepingUnit }) => [Id, StockKeepingUnit]));
  const serviceOf = (sku) =>
    Number(
      salesforce.OrderItem.find((item) => item.OrderId === order.id && skus.get(item.Product2Id) === sku)
        .WHMCS_Service_ID__c,
    );
  const planServiceId = serviceOf(order.body.skus[0]);
  const msisdn = order.msisdn ?? freebit.lines.find((line) => line.eid === eid)?.account;

  for (const { sku, price, ...item } of order.preview.items) {
    const kind = kindOf({ sku, ...item });
    customer.holdings.push({
      ...{ kind, type, sku, serviceId: serviceOf(sku), sfOrderId: order.id },
      ...(kind === 'plan' && type === 'SIM' && { msisdn, eid }),
      ...(['add-on', 'option'].includes(kind) && { planServiceId }),
      ...(kind === 'instalment' && { instalments: Number(/(\d+)M$/.exec(sku)[1]) }),
      history: [{ ...live, what: 'live', sku, price }],
    });
  }
  order.serviceId = planServiceId;
  return live;
}

async function followOrder(life, order, state) {
  const sfOrder = state.salesforce.Order.find(({ Id }) => Id === order.id);
  if (sfOrder.Activation_Status__c === 'Activated')
    return { outcome: 'completed', ...(await noteActivation(life, order, state)) };
  const code = sfOrder.Activation_Error_Code__c;
  return code === 'PAYMENT_METHOD_OVERDUE' ? { outcome: 'failed', code, ...now() } : undefined;
}

/** What a completed change does to the record. `when` is when Freebit carried it out. */
const EFFECTS = {
  'change-plan'(customer, plan, { sku, price }, when) {
    note(plan, 'plan', { ...when, sku, price });
    mend(customer, 'price-unexplained', plan);
  },

  features(customer, plan, { body, prices }, when) {
    for (const [flag, sku] of Object.entries(OPTIONS)) {
      const held = extrasOf(customer, plan).find((option) => option.sku === sku);
      if (held && body[flag] === false) note(held, 'ended', { ...when, by: 'customer' });
      if (held || !body[flag]) continue;
      const history = [{ ...when, what: 'live', sku, price: prices[sku] }];
      customer.holdings.push({ kind: 'option', type: 'SIM', sku, planServiceId: plan.serviceId, history });
    }
  },

  'reissue-esim'(customer, plan, { body }) {
    plan.eid = body.newEid ?? plan.eid;
  },

  cancel(customer, plan, { dueAt }) {
    // A line that ends at midnight has nothing of the new day.
    if (isBilled(plan)) note(plan, 'ended', { on: dayOf(dueAt - 1), at: dueAt, by: 'customer' });
    for (const kind of ['line-ended', 'price-unexplained']) mend(customer, kind, plan);
  },
};

const planOf = (customer, { serviceId }) =>
  plansOf(customer).find(
    (plan) => plan.serviceId === serviceId || plan.history.some((each) => each.formerServiceId === serviceId),
  );

async function followChange({ world, customer }, change, { status: outcome, errorCode, endedAt }) {
  if (outcome === 'completed') {
    const calls = await world.sandbox.calls(change.requestId);
    const write = calls.find((call) => call.provider === 'freebit' && call.writes && wasApplied(call));
    EFFECTS[change.kind]?.(customer, planOf(customer, change), change, dated(write?.at ?? endedAt));
  }
  return { outcome, code: errorCode ?? undefined, ...dated(endedAt) };
}

/** Whether anything has happened that may rightly stop or delay a request. */
function hasExcuse(customer, request) {
  const isSince = ({ at, mendedAt = at }) => mendedAt >= request.at;
  const plan = request.kind !== 'order' && planOf(customer, request);
  const cards = customer.money.filter(({ what }) => what === 'card');
  const hadBadCard = cards.some(isSince) || (cards.at(-1)?.state ?? 'good') !== 'good';
  const hadStop =
    plan && plan.history.some((event) => isSince(event) && !['plan', 'price'].includes(event.what));
  return (
    request.wasStruck ||
    request.wasHeldUp ||
    (hadBadCard && ['order', 'top-up'].includes(request.kind)) ||
    (plan && (hadStop || statusOf(plan) !== 'active')) ||
    openBreaks(customer).length > 0 ||
    customer.breaks.some(isSince)
  );
}

/** A line takes its changes one at a time, so one that falls due may have to wait for the end of another. */
function turnOf({ requests }, request) {
  const before = requests.filter(
    (other) =>
      ![other, request].some(({ kind }) => kind === 'order') &&
      other !== request &&
      other.serviceId === request.serviceId &&
      other.dueAt <= request.dueAt &&
      other.endedAt <= request.endedAt,
  );
  return Math.max(request.dueAt, ...before.map(({ endedAt }) => endedAt));
}

export async function endRequest(life, request, { outcome, code, on, at } = now()) {
  const { customer } = life;
  request.wasStruck ||= await clearFaults(life, request.requestId);
  Object.assign(request, { outcome, code, endedOn: on, endedAt: at });
  const ending = `${request.kind} ${[outcome, code].filter(Boolean).join(' with ')}`;
  life.tell(`${ending}${request.serviceId ? `, service ${request.serviceId}` : ''}`, { who: 'Kaitsu', at });
  const isLate = outcome === 'completed' && at > turnOf(customer, request) + 3 * 3_600_000;
  if ((outcome === 'failed' || isLate) && !hasExcuse(customer, request))
    life.fail(6, `${ending}${isLate ? ' late' : ''}, and nothing stood in its way`);
  // Staff bill a family plan that has outlived its main line at the ordinary price, as its finding says.
  if (outcome === 'completed' && request.body.skus?.[0].endsWith('FAMILY') && !hasMainLine(customer))
    noteSideEffects(customer, 'approve');
}

const hasMainLine = (customer) =>
  plansOf(customer).some((plan) => plan.type === 'SIM' && isBilled(plan) && !plan.sku.endsWith('FAMILY'));

/**
 * Brings the record up to date with the requests that have ended. It reads the table that the API shows them from,
 * since a customer may be unable to sign in just then. The action `look-back` sees that the API shows the same.
 */
export async function followRequests(lives, world) {
  const open = lives.flatMap((life) =>
    life.customer.requests.filter(({ outcome }) => !outcome).map((request) => ({ life, request })),
  );
  const orders = open.filter(({ request }) => request.isApproved && request.dueAt <= Date.now());
  const state = orders.length > 0 && (await world.sandbox.state());
  for (const { life, request } of orders) {
    const ending = await followOrder(life, request, state);
    if (ending) await endRequest(life, request, ending);
  }

  const changes = new Map(
    open.filter(({ request }) => request.kind !== 'order').map((each) => [each.request.id, each]),
  );
  if (changes.size === 0) return;
  const rows = await world.db.lineOperation.findMany({
    where: { id: { in: [...changes.keys()] }, endedAt: { not: null } },
    orderBy: { endedAt: 'asc' },
  });
  for (const row of rows) {
    const { life, request } = changes.get(row.id);
    await endRequest(life, request, await followChange(life, request, row));
  }
}
