// What staff do by hand, rightly or wrongly.
import { addDays, DAY, today } from '../calendar.js';
import { send } from '../portal/requests.js';
import {
  activePlans,
  billedPlans,
  changeEmail,
  hasLiveLine,
  isBilled,
  isSim,
  nextEmail,
  note,
  noteBreak,
  now,
  openBreaks,
  openOrders,
  plansOf,
  statusOf,
} from '../record.js';
import {
  endService,
  endSessionsWith,
  hook,
  inWhmcs,
  lookUp,
  noteUnbilled,
  restoreService,
  saveService,
  setPrice,
} from '../staff/back-office.js';
import { reject } from './orders.js';

/** Staff break one thing at a time for a customer, so that each finding has one cause. */
export const isWhole = (customer) => openBreaks(customer).length === 0 && !customer.closedOn;

/** A plan from before the portal is left alone until an audit has seen it. */
export const whole = (plansIn) => (customer) =>
  isWhole(customer)
    ? plansIn(customer).filter(({ history: [{ what, at }] }) => what === 'live' || at < Date.now() - DAY)
    : [];

const activeLines = whole((customer) => activePlans(customer).filter(hasLiveLine));
const hasWholeLogin = (customer) => customer.hasLogin && isWhole(customer);
const about = (life, { serviceId }, more = '') => life.tell(`service ${serviceId}${more && `, ${more}`}`);

async function editPrice(life, plan, percent) {
  const { serviceOf } = await lookUp(life);
  // It has a whole tax. It is no other plan's price, which the audit would rightly question.
  const near = Math.floor((serviceOf(plan).recurringamount * percent) / 10_000) * 100 + 10;
  const amount = Object.values(life.record.prices).includes(near) ? near - 100 : near;
  about(life, plan, `to ${amount}`);
  plan.formerAmount = serviceOf(plan).recurringamount;
  await setPrice(life, plan, amount);
}

export const STAFF = {
  'edit-notes': {
    by: 'staff',
    weight: 0.8,
    on: whole(activePlans),
    async play(life, plan) {
      const notes = life.random.pick(['', 'Rang about the bill.', `Line: 0909${life.random.digits(7)}`]);
      about(life, plan, `to "${notes}"`);
      await saveService(life, plan, 'Active', { notes });
    },
  },

  'give-discount': {
    by: 'staff',
    weight: 1,
    on: whole(activePlans),
    play: (life, plan) => editPrice(life, plan, life.random.between(60, 90)),
  },

  'mistype-price': {
    by: 'staff',
    weight: 0.3,
    on: whole(activePlans),
    async play(life, plan) {
      await editPrice(life, plan, 1000);
      noteBreak(life.customer, 'mistype-price', ['price-unexplained'], plan);
    },
  },

  'move-due-date': {
    by: 'staff',
    weight: 0.6,
    on: whole(activePlans),
    async play(life, plan) {
      const { serviceOf, firstUninvoicedDay, invoices } = await lookUp(life);
      const from = serviceOf(plan).nextduedate;
      const to = addDays(from, life.random.between(3, 20));
      if (firstUninvoicedDay(plan) === from) {
        about(life, plan, `from ${from} to ${to}`);
        note(plan, 'due-date', { from, to });
        return saveService(life, plan, 'Active', { nextduedate: to });
      }
      const unpaid = invoices.find(
        ({ status, items }) => status === 'Unpaid' && items.some(({ relid }) => relid === plan.serviceId),
      );
      life.tell(unpaid ? `of invoice ${unpaid.id}, to ${to}` : 'finds nothing to put off');
      return unpaid && inWhmcs(life, 'patch', `invoices/${unpaid.id}`, { duedate: to });
    },
  },

  suspend: {
    by: 'staff',
    weight: 0.6,
    on: whole(activePlans),
    async play(life, plan) {
      about(life, plan);
      note(plan, 'suspended');
      await saveService(life, plan, 'Suspended');
      life.inDays(1, 30, 'unsuspend', plan);
    },
  },

  unsuspend: {
    by: 'staff',
    on: (customer) => plansOf(customer).filter((plan) => statusOf(plan) === 'suspended'),
    async play(life, plan) {
      about(life, plan);
      note(plan, 'unsuspended');
      await saveService(life, plan, 'Active');
    },
  },

  terminate: {
    by: 'staff',
    weight: 0.8,
    on: whole(billedPlans),
    async play(life, plan) {
      about(life, plan);
      await endService(life, plan, life.random.pick(['Terminated', 'Cancelled']));
      if (life.random.chance(0.5)) life.inDays(0, 25, 'restore', plan);
    },
  },

  'cancel-as-asked': {
    by: 'staff',
    async play(life, { plan, caseId }) {
      about(life, plan);
      if (isBilled(plan)) await endService(life, plan, 'Cancelled');
      await life.world.sandbox.edit('Case', caseId, { Status: 'Closed' });
    },
  },

  restore: {
    by: 'staff',
    on: whole((customer) => {
      const hasInternet = [...billedPlans(customer), ...openOrders(customer)].some(
        ({ type, body }) => (type ?? body.orderType) === 'Internet',
      );
      return plansOf(customer).filter(
        (plan) => statusOf(plan) === 'ended' && !(plan.type === 'Internet' && hasInternet),
      );
    }),
    async play(life, plan) {
      about(life, plan);
      await restoreService(life, plan);
      if (isSim(plan))
        noteBreak(life.customer, 'restore', ['line-ended', 'line-unowned', 'line-contested'], plan);
    },
  },

  /** The number may be someone else's by now, whose line must stay. */
  'save-ended-service': {
    by: 'staff',
    weight: 0.3,
    on: whole((customer) => plansOf(customer).filter((plan) => statusOf(plan) === 'ended')),
    async play(life, plan) {
      about(life, plan);
      await saveService(life, plan, 'Terminated');
    },
  },

  'mark-as-fraud': {
    by: 'staff',
    weight: 0.3,
    on: activeLines,
    async play(life, plan) {
      about(life, plan);
      note(plan, 'fraud');
      noteUnbilled(life, plan);
      await saveService(life, plan, 'Fraud');
    },
  },

  'delete-service': {
    by: 'staff',
    weight: 0.3,
    on: activeLines,
    async play(life, plan) {
      const { serviceOf, firstUninvoicedDay } = await lookUp(life);
      const { pid, recurringamount } = serviceOf(plan);
      about(life, plan);
      note(plan, 'deleted', { service: { pid, recurringamount, nextduedate: firstUninvoicedDay(plan) } });
      noteUnbilled(life, plan);
      await inWhmcs(life, 'delete', `services/${plan.serviceId}`);
      await hook(life, 'ServiceDeleted', { serviceId: plan.serviceId });
    },
  },

  'edit-email': {
    by: 'staff',
    weight: 0.4,
    when: hasWholeLogin,
    async play(life) {
      const { customer } = life;
      changeEmail(customer, nextEmail(customer));
      noteBreak(customer, 'edit-email', ['email-changed']);
      await inWhmcs(life, 'patch', `clients/${customer.clientId}`, { email: customer.email });
      await hook(life, 'ClientEdited');
      life.soon('use-former-email', customer.formerEmails.at(-1));
    },
  },

  'merge-clients': {
    by: 'staff',
    weight: 0.4,
    when: hasWholeLogin,
    async play(life) {
      const { customer } = life;
      const [email, formerId] = [nextEmail(customer), customer.clientId];
      const { id } = await inWhmcs(life, 'post', 'clients', { email });
      life.tell(`${formerId} into ${id}`);
      await inWhmcs(life, 'post', `clients/${formerId}/merge`, { into: id });
      noteBreak(customer, 'merge-clients', ['client-moved']);
      changeEmail(customer, email);
      customer.formerClientIds.push(formerId);
      customer.clientId = id;
      for (const clientId of [formerId, id]) await hook(life, 'ClientMerged', { clientId });
    },
  },

  'merge-accounts': {
    by: 'staff',
    weight: 0.3,
    when: hasWholeLogin,
    async play({ customer, world: { sandbox } }) {
      const into = await sandbox.create('Account', { FirstName: '花子', LastName: '山田' });
      const kept = { into, PersonEmail: customer.email };
      await sandbox.http.post(`/sandbox/salesforce/Account/${customer.accountId}/merge`, kept);
      customer.accountId = into;
    },
  },

  'close-client': {
    by: 'staff',
    weight: 0.2,
    when: hasWholeLogin,
    async play(life) {
      const { customer } = life;
      for (const order of openOrders(customer).filter(({ isApproved }) => !isApproved))
        await reject(life, order);
      const { invoices } = await lookUp(life);
      for (const { id } of invoices.filter(({ status }) => status === 'Unpaid'))
        customer.money.push({ ...now(), what: 'written-off', invoiceId: id });
      for (const holding of customer.holdings.filter(
        (each) => ['plan', 'instalment'].includes(each.kind) && isBilled(each),
      )) {
        note(holding, 'ended', { by: 'staff' });
        if (holding.kind === 'plan' && hasLiveLine(holding)) noteUnbilled(life, holding);
      }
      customer.closedOn = today();
      await inWhmcs(life, 'post', `clients/${customer.clientId}/close`);
      await hook(life, 'ClientClosed');
      life.inDays(0, 3, 'order-while-closed');
      life.inDays(20, 40, 'close-login');
    },
  },

  'order-while-closed': {
    by: 'customer',
    async play(life) {
      const body = { orderType: 'VPN', skus: ['VPN-REMOTE-ACCESS-UK-LONDON'] };
      if (await send(life, 'closed order', { path: '/api/orders', body, expected: ['CLIENT_CLOSED'] }))
        life.fail(5, 'a Closed client has placed an order');
    },
  },

  'close-login': {
    by: 'staff',
    async play(life) {
      await endSessionsWith(life, 'close-login');
      life.customer.hasLogin = false;
    },
  },
};
