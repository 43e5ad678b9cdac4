// What customers do with their plans.
import { DAY, dayOf, someDaysAfter } from '../calendar.js';
import { endOutageLater } from '../portal/faults.js';
import { keep, OPTIONS, read, send } from '../portal/requests.js';
import {
  billedPlans,
  extrasOf,
  hasLiveLine,
  isBilled,
  isSim,
  openRequests,
  plansOf,
  skuOf,
  statusOf,
} from '../record.js';
import { hasMoved } from './account.js';
import { newEid } from './orders.js';

/** The customer knows nothing of what staff have done, so these include a plan that is marked as Fraud or deleted. */
const lines = (customer) => plansOf(customer).filter((plan) => isSim(plan) && statusOf(plan) !== 'ended');

const isUsable = (customer, plan, kind) =>
  hasLiveLine(plan) &&
  !hasMoved(customer) &&
  (kind === 'cancel' ? isBilled(plan) : statusOf(plan) === 'active');

async function ask(life, plan, kind, body, details = {}) {
  const { customer } = life;
  const path = `/api/subscriptions/${plan.serviceId}/sim`;
  const expected = isUsable(customer, plan, kind) ? [] : ['LINE_NOT_ACTIVE', 'NOT_FOUND', 'CLIENT_CLOSED'];
  life.tell(`service ${plan.serviceId}, ${JSON.stringify(body)}`);
  const hasPreview = ['change-plan', 'features', 'cancel'].includes(kind);
  const shown =
    hasPreview && (await send(life, 'preview', { path: `${path}/${kind}/preview`, body, expected }));
  const asked =
    (shown || !hasPreview) && (await send(life, kind, { path: `${path}/${kind}`, body, expected }));
  if (!asked) return undefined;
  if (!hasLiveLine(plan))
    life.fail(1, `${kind} was accepted for ${plan.msisdn}, which the customer no longer has`);

  const { operationId: id } = asked;
  const { scheduledAt, price } = await read(life, `${path}/operations/${id}`);
  const due = { dueAt: Date.parse(scheduledAt), dueOn: dayOf(scheduledAt) };
  const preview = shown ? { ...shown, request: undefined } : undefined;
  const request = keep(life, asked, { id, serviceId: plan.serviceId, ...due, price, preview, ...details });
  if (due.dueAt > Date.now() + DAY) life.tell(`due on ${due.dueOn}`);
  endOutageLater(life, request);
  return request;
}

/** By default a change falls due when the month turns. Some customers want it at once, and some name a day. */
function timing({ random, instant }) {
  const when = random.choose({ usual: 5, now: 2, named: 3 });
  const at = when === 'now' ? instant : someDaysAfter(instant, 1, 30, random);
  return when === 'usual' ? {} : { scheduledAt: new Date(at).toISOString() };
}

export const LINES = {
  'top-up': {
    by: 'customer',
    weight: 3,
    on: lines,
    play: (life, plan) => ask(life, plan, 'top-up', { quotaMb: life.random.pick([500, 1024, 1025, 3072]) }),
  },

  'change-plan': {
    by: 'customer',
    weight: 4,
    on: lines,
    async play(life, plan) {
      const [, family, size] = /^(.*-)(\d+)GB/.exec(skuOf(plan));
      const wanted = life.random.pick([5, 10, 25, 50].filter((other) => other !== Number(size)));
      const sku = `${family}${wanted}GB`;
      const body = { newPlanCode: `PASI_${wanted}G`, ...timing(life) };
      await ask(life, plan, 'change-plan', body, { sku, price: life.record.prices[sku] });
    },
  },

  'change-options': {
    by: 'customer',
    weight: 4,
    on: (customer) => lines(customer).filter((plan) => skuOf(plan).includes('VOICE')),
    async play(life, plan) {
      const { customer, random, record } = life;
      const isOn = (flag) => extrasOf(customer, plan).some(({ sku }) => sku === OPTIONS[flag]);
      const flags = random.chance(0.25) ? Object.keys(OPTIONS) : [random.pick(Object.keys(OPTIONS))];
      const body = Object.fromEntries(flags.map((flag) => [flag, !isOn(flag)]));
      if (random.chance(0.2)) body.networkType = random.pick(['4G', '5G']);
      const prices = Object.fromEntries(Object.values(OPTIONS).map((sku) => [sku, record.prices[sku]]));
      await ask(life, plan, 'features', body, { prices });
    },
  },

  'reissue-esim': {
    by: 'customer',
    weight: 0.5,
    on: (customer) => lines(customer).filter(({ eid }) => eid),
    play: (life, plan) => ask(life, plan, 'reissue-esim', { newEid: newEid(life) }),
  },

  'cancel-line': {
    by: 'customer',
    weight: 1.5,
    on: lines,
    play: (life, plan) => ask(life, plan, 'cancel', timing(life)),
  },

  'withdraw-change': {
    by: 'customer',
    weight: 2,
    on: (customer) =>
      openRequests(customer).filter(({ kind, dueAt }) => kind !== 'order' && dueAt > Date.now()),
    async play(life, { kind, id, serviceId }) {
      life.tell(`the ${kind} of service ${serviceId}`);
      const path = `/api/subscriptions/${serviceId}/sim/operations/${id}`;
      await send(life, 'withdrawal', { method: 'delete', path });
    },
  },

  'use-ended-line': {
    by: 'customer',
    weight: 0.7,
    on: (customer) => plansOf(customer).filter((plan) => isSim(plan) && !hasLiveLine(plan)),
    play: (life, plan) => ask(life, plan, 'top-up', { quotaMb: 1024 }),
  },

  'ask-to-cancel': {
    by: 'customer',
    weight: 1,
    on: (customer) => billedPlans(customer).filter((plan) => !isSim(plan) && !hasMoved(customer)),
    async play(life, plan) {
      life.tell(`service ${plan.serviceId}`);
      const path = `/api/subscriptions/${plan.serviceId}/cancellation`;
      const asked = await send(life, 'cancellation', { path, body: {} });
      if (asked) life.inDays(0, 10, 'cancel-as-asked', { plan, caseId: asked.caseId });
    },
  },
};
