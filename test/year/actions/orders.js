// Placing orders, and what the customer and staff then do with them.
import { addDays, DAY, dayOf, someDaysAfter, today } from '../calendar.js';
import { endOutageLater } from '../portal/faults.js';
import { endRequest, keep, OPTIONS, read, send } from '../portal/requests.js';
import {
  activePlans,
  billedPlans,
  isBilled,
  isSim,
  mend,
  noteBreak,
  now,
  openOrders,
  plansOf,
  skuOf,
} from '../record.js';
import { hasBadCard, hasMoved } from './account.js';

const SIZES = [5, 10, 25, 50];
const VOICE_PLANS = SIZES.map((size) => `SIM-DATA-VOICE-${size}GB`);
export const SIM_PLANS = [...VOICE_PLANS, ...VOICE_PLANS, ...SIZES.map((size) => `SIM-DATA-ONLY-${size}GB`)];

export const newNumber = ({ customer, random }) =>
  `0902${String(customer.n).padStart(4, '0')}${random.digits(3)}`;

export function newEid({ random }) {
  const body = `89049032${random.digits(22)}`;
  return body + String(98n - (BigInt(`${body}00`) % 97n)).padStart(2, '0');
}

export const newReservation = ({ random }, from = today()) => ({
  reservationNumber: random.digits(10),
  expiryDate: addDays(from, 14),
});

const HOLDER = {
  ...{ lastName: '山田', firstName: '花子', lastNameKana: 'ヤマダ', firstNameKana: 'ハナコ' },
  ...{ gender: 'F', dateOfBirth: '1990-01-31' },
};

/** The first of `skus` is the plan. `msisdn` is the number that it is to have, if that is known. */
async function place(life, orderType, skus, { msisdn, isPortIn, ...configurations } = {}) {
  const { customer, random } = life;
  const startAt = random.chance(0.25) ? someDaysAfter(life.instant, 2, 20, random) : undefined;
  const scheduledAt = startAt && new Date(startAt).toISOString();
  if (startAt) Object.assign(configurations, { activationType: 'Scheduled', scheduledAt });
  if (isPortIn)
    configurations.mnp = { ...HOLDER, ...newReservation(life, dayOf(startAt ?? Date.now())), phone: msisdn };
  life.tell([skus.join(' + '), msisdn, startAt && `for ${dayOf(startAt)}`].filter(Boolean).join(', '));

  const body = { orderType, skus, configurations };
  const expected = [
    ...(hasBadCard(customer) ? ['PAYMENT_METHOD_MISSING'] : []),
    ...(hasMoved(customer) ? ['CLIENT_CLOSED', 'ACCOUNT_CONFLICT'] : []),
  ];
  const preview = await send(life, 'preview', { path: '/api/orders/preview', body, expected });
  const placed = preview && (await send(life, 'order', { path: '/api/orders', body, expected }));
  if (!placed) return;
  const order = keep(life, placed, {
    id: placed.sfOrderId,
    msisdn,
    startAt,
    preview: { items: preview.items },
  });
  const next = random.choose({ approve: 16, reject: 1.5, withdraw: 1.5, overlook: 1 });
  if (next === 'overlook') life.at(life.instant + 30 * DAY, next, order);
  else life.inDays(0, 3, next, order);
  if (startAt && random.chance(0.15)) life.inDays(3, 6, 'withdraw', order);
}

function placeSim(life, plan, { msisdn, isPortIn } = {}) {
  const { random } = life;
  const options = Object.values(OPTIONS).filter(() => plan.includes('VOICE') && random.chance(0.3));
  const isCard = (msisdn && !isPortIn) || random.chance(0.25);
  const sim = isCard
    ? { simType: 'Physical SIM', msisdn: msisdn ?? newNumber(life) }
    : { simType: 'eSIM', eid: newEid(life), msisdn };
  return place(life, 'SIM', [plan, ...options], { ...sim, isPortIn });
}

const held = (customer, type) => [
  ...billedPlans(customer).filter((plan) => plan.type === type),
  ...openOrders(customer).filter(({ body }) => body.orderType === type),
];

const wantsSim = (customer) => held(customer, 'SIM').length < 2;
const unreviewed = (customer) => openOrders(customer).filter(({ isApproved }) => !isApproved);

export const cardFor = ({ random }, { msisdn, body }) => ({
  SIM_Card_Product_Number__c: `AX${random.digits(13)}`,
  ...(!body.configurations.mnp && { SIM_Card_Phone_Number__c: msisdn }),
});

export async function approve(life, order) {
  const { world, random, customer } = life;
  const isCard = order.body.configurations.simType === 'Physical SIM';
  const forgetsCard = isCard && random.chance(0.2);
  if (isCard && !forgetsCard) await world.sandbox.edit('Order', order.id, cardFor(life, order));
  const dueAt = Math.max(order.startAt ?? 0, Date.now());
  const hasLapsed = order.body.configurations.mnp?.expiryDate < dayOf(dueAt);
  Object.assign(order, { isApproved: true, dueAt, dueOn: dayOf(dueAt), wasHeldUp: forgetsCard || hasLapsed });
  mend(customer, 'order-unreviewed', order);
  life.tell(`${order.body.skus[0]}${forgetsCard ? ', with no SIM card' : ''}`);
  await world.sandbox.approve(order.id);
  endOutageLater(life, order);
}

export async function reject(life, order) {
  await life.world.sandbox.edit('Order', order.id, { Status: 'Rejected' });
  mend(life.customer, 'order-unreviewed', order);
  await endRequest(life, order, { outcome: 'rejected', ...now() });
}

export const ORDERS = {
  'order-sim': {
    by: 'customer',
    weight: 2,
    when: wantsSim,
    play: (life) => placeSim(life, life.random.pick(SIM_PLANS)),
  },

  'port-in': {
    by: 'customer',
    weight: 1,
    when: wantsSim,
    play: (life) =>
      placeSim(life, life.random.pick(VOICE_PLANS), { msisdn: newNumber(life), isPortIn: true }),
  },

  'take-old-number': {
    by: 'customer',
    play: (life, msisdn) =>
      placeSim(life, life.random.pick(VOICE_PLANS), { msisdn, isPortIn: life.random.chance(0.5) }),
  },

  'order-family-sim': {
    by: 'customer',
    weight: 2,
    when: (customer) =>
      held(customer, 'SIM').length < 3 &&
      activePlans(customer).some((plan) => isSim(plan) && !skuOf(plan).endsWith('FAMILY')),
    play: (life) => placeSim(life, 'SIM-DATA-VOICE-50GB-FAMILY'),
  },

  'order-vpn': {
    by: 'customer',
    weight: 0.7,
    when: (customer) => held(customer, 'VPN').length === 0,
    play: (life) => place(life, 'VPN', ['VPN-REMOTE-ACCESS-USA-SF']),
  },

  'order-internet': {
    by: 'customer',
    weight: 1.2,
    when: (customer) => held(customer, 'Internet').length === 0 && !hasMoved(customer),
    async play(life) {
      const { customer, random } = life;
      const { status } = await read(life, '/api/account/eligibility');
      if (status === 'eligible' && customer.checkedAddress !== (customer.moves ?? 0))
        life.fail(5, 'an eligibility answer counts for an address that was not checked');
      if (status !== 'eligible') {
        life.tell('asks whether the address can get it');
        const asked = await send(life, 'eligibility', { path: '/api/account/eligibility' });
        return asked && life.inDays(0, 3, 'answer-eligibility', { ...asked, address: customer.moves ?? 0 });
      }
      const plan = random.pick(['INTERNET-GOLD-HOME-1G', 'INTERNET-SILVER-HOME-1G']);
      const installation = `INTERNET-INSTALL-${random.pick(['SINGLE', '12M', '12M', '24M'])}`;
      const phone = random.chance(0.5) ? ['INTERNET-ADDON-HOME-PHONE'] : [];
      return place(life, 'Internet', [plan, installation, ...phone]);
    },
  },

  'answer-eligibility': {
    by: 'staff',
    async play(life, { caseId, address }) {
      const { customer, world } = life;
      await world.sandbox.edit('Account', customer.accountId, { Internet_Eligibility__c: 'Home 1G' });
      await world.sandbox.edit('Case', caseId, { Status: 'Closed' });
      customer.checkedAddress = address;
      life.inDays(0, 2, 'order-internet');
    },
  },

  'come-back': {
    by: 'customer',
    weight: 8,
    when: (customer) =>
      held(customer, 'SIM').length === 0 && plansOf(customer).some((plan) => isSim(plan) && !isBilled(plan)),
    play: (life) => placeSim(life, life.random.pick(SIM_PLANS)),
  },

  withdraw: {
    by: 'customer',
    weight: 0.5,
    on: openOrders,
    async play(life, order) {
      const expected = order.dueAt <= Date.now() ? ['ORDER_NOT_WITHDRAWABLE'] : [];
      if (!(await send(life, 'withdrawal', { path: `/api/orders/${order.id}/cancel`, expected })))
        return order.isApproved || life.inDays(0, 3, 'approve', order);
      mend(life.customer, 'order-unreviewed', order);
      return endRequest(life, order, { outcome: 'withdrawn', ...now() });
    },
  },

  approve: { by: 'staff', on: unreviewed, play: approve },
  reject: { by: 'staff', on: unreviewed, play: reject },

  overlook: {
    by: 'nobody',
    on: unreviewed,
    play: ({ customer }, { id }) => noteBreak(customer, 'overlook', ['order-unreviewed'], { sfOrderId: id }),
  },
};
