// What customers do with their login, address and card.
import { DETAILS } from '../../support/customers.js';
import { firstOfMonth, today } from '../calendar.js';
import { read, send } from '../portal/requests.js';
import { changeEmail, nextEmail, now, openBreaks } from '../record.js';
import { inWhmcs } from '../staff/back-office.js';

export const hasBadCard = ({ money }) =>
  (money.findLast(({ what }) => what === 'card')?.state ?? 'good') !== 'good';

/** Whether the login's client is closed, or merged into one that staff have not yet moved the login to. */
export const hasMoved = (customer) =>
  Boolean(customer.closedOn) || openBreaks(customer).some(({ kinds }) => kinds[0] === 'client-moved');

async function setCard(life, state, changes) {
  const { customer } = life;
  await inWhmcs(life, 'patch', 'pay-methods', { clientid: customer.clientId, ...changes });
  customer.money.push({ ...now(), what: 'card', state });
  if (state !== 'good') life.inDays(3, 45, 'mend-card');
}

const hasGoodCard = (customer) => customer.clientId && !hasBadCard(customer);

export const ACCOUNT = {
  'change-address': {
    by: 'customer',
    weight: 0.7,
    when: (customer) => !hasMoved(customer),
    async play(life) {
      const moves = (life.customer.moves ?? 0) + 1;
      const body = { ...DETAILS.address, address1: `千代田${moves + 1}-1` };
      if (await send(life, 'address', { method: 'patch', path: '/api/me/address', body }))
        life.customer.moves = moves;
    },
  },

  'change-email': {
    by: 'customer',
    weight: 0.7,
    when: (customer) => customer.email === customer.loginEmail && !hasMoved(customer),
    async play(life) {
      const { customer, browser } = life;
      const newEmail = nextEmail(customer);
      const body = { newEmail, currentPassword: customer.password };
      if (!(await send(life, 'email', { path: '/api/me/email', body }))) return;
      const code = await browser.mailedCode(newEmail);
      if (!(await send(life, 'email', { path: '/api/me/email/verify', body: { code } }))) return;
      changeEmail(customer, newEmail);
      customer.loginEmail = newEmail;
    },
  },

  /** The judge sees that no link and no sign-in code goes there. */
  'use-former-email': {
    by: 'visitor',
    weight: 1,
    on: (customer) => customer.formerEmails,
    async play(life, { email }) {
      const { browser, customer } = life;
      life.tell(email);
      await browser.asStranger().post('/api/auth/request-password-reset', { email });
      const reply = await browser
        .asStranger()
        .post('/api/auth/login', { email, password: customer.password });
      if (reply.status < 300) life.fail(5, `the former email ${email} still signs in`);
    },
  },

  'let-card-expire': {
    by: 'visitor',
    weight: 0.8,
    when: hasGoodCard,
    play(life) {
      const [year, month] = firstOfMonth(today(), -1).split('-');
      return setCard(life, 'expired', { expiry_date: `${month}/${year.slice(2)}` });
    },
  },

  'let-card-decline': {
    by: 'visitor',
    weight: 0.8,
    when: hasGoodCard,
    play: (life) => setCard(life, 'declines', { answer: 'decline' }),
  },

  /** The next cron charges whatever is overdue. */
  'mend-card': {
    by: 'visitor',
    play: (life) => setCard(life, 'good', { answer: 'approve', expiry_date: '12/39' }),
  },

  /** At the year's end, the portal must show each request as the record has it. */
  'look-back': {
    by: 'customer',
    async play(life) {
      for (const { kind, id, serviceId, outcome } of life.customer.requests) {
        const isOrder = kind === 'order';
        const shown = await read(
          life,
          isOrder ? `/api/orders/${id}` : `/api/subscriptions/${serviceId}/sim/operations/${id}`,
        );
        const status = isOrder
          ? (ORDER_OUTCOMES[shown.status] ?? ORDER_OUTCOMES[shown.activationStatus])
          : shown.status;
        if (status !== outcome)
          life.fail(6, `the portal shows the ${kind} ${id} as ${status}, and it is ${outcome}`);
      }
    },
  },
};

const ORDER_OUTCOMES = {
  Rejected: 'rejected',
  Cancelled: 'withdrawn',
  Activated: 'completed',
  Failed: 'failed',
};
