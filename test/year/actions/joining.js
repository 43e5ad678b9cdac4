import { DETAILS, GET_STARTED } from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { addDays, addMonths, firstOfMonth, today } from '../calendar.js';
import { now } from '../record.js';
import { inWhmcs, lookUp } from '../staff/back-office.js';
import { newEid, newNumber, SIM_PLANS } from './orders.js';

async function getStarted(life, route, details) {
  const { browser, customer, world } = life;
  const { email, password } = customer;
  ok(await browser.post(`${GET_STARTED}/send-code`, { email }));
  const code = await browser.mailedCode(email);
  const { sessionToken } = ok(await browser.post(`${GET_STARTED}/verify-code`, { email, code }));
  ok(
    await browser.post(`${GET_STARTED}/${route}`, { sessionToken, password, acceptTerms: true, ...details }),
  );
  await world.rest();
  const { accounts, clients } = await world.sandbox.holdings({ email });
  const ids = { clientId: clients[0].id, accountId: accounts[0].Id };
  Object.assign(customer, { hasLogin: true, loginEmail: email, ...ids });
}

const asWhmcsWrites = (day) => day.split('-').reverse().join('/');

/** What was paid on it is no part of the year's bill. */
async function addLastInvoice(life, { id, clientid, name, recurringamount, nextduedate }) {
  const from = addMonths(nextduedate, -1);
  const period = [from, addDays(nextduedate, -1)].map(asWhmcsWrites).join(' - ');
  const line = { type: 'Hosting', relid: id, description: `${name} (${period})`, amount: recurringamount };
  const invoice = await inWhmcs(life, 'post', 'invoices', {
    ...{ userid: clientid, status: 'Paid', date: addDays(from, -14), duedate: from },
    items: [{ ...line, taxed: true }],
  });
  const { total } = (await lookUp(life)).invoices.find((each) => each.id === invoice.id);
  life.customer.money.push({ ...now(), what: 'paid-before', amount: total });
}

/** A plan from before the portal, which is paid up to its next due date. */
async function addOldPlan(life, type, sku, line) {
  const { customer, record, random } = life;
  const on =
    record.billing === 'prorata' ? firstOfMonth(today(), 1) : addDays(today(), random.between(1, 30));
  const named = line && random.pick([{ domain: line.msisdn }, { notes: `Line: ${line.msisdn}` }]);
  const values = { clientid: customer.clientId, sku, regdate: addDays(on, -730), nextduedate: on, ...named };
  const { id: serviceId } = await inWhmcs(life, 'post', 'services', values);
  await addLastInvoice(life, (await lookUp(life)).serviceOf({ serviceId }));
  const history = [{ ...now(), on, what: 'migrated', sku, price: record.prices[sku] }];
  customer.holdings.push({ kind: 'plan', type, sku, serviceId, ...line, history });
  life.tell(`has ${sku} as service ${serviceId}, next due on ${on}`);
}

export const JOINING = {
  'sign-up': {
    by: 'visitor',
    async play(life, number) {
      await getStarted(life, 'complete-account', DETAILS);
      await life.world.sandbox.addCard(life.customer.email);
      if (number) life.soon('take-old-number', number);
      else
        life.soon(life.random.choose({ 'order-sim': 5, 'port-in': 3, 'order-internet': 2, 'order-vpn': 1 }));
    },
  },

  'be-old-client': {
    by: 'visitor',
    async play(life) {
      const { customer, random, world } = life;
      customer.clientId = (await inWhmcs(life, 'post', 'clients', { email: customer.email })).id;
      await world.sandbox.addCard(customer.email);
      const [sku, msisdn, eid] = [random.pick(SIM_PLANS), newNumber(life), newEid(life)];
      const line = {
        planCode: `PASI_${/(\d+)GB/.exec(sku)[1]}G`,
        simKind: sku.includes('VOICE') ? 'E0' : 'E2',
      };
      ok(await world.sandbox.http.post('/sandbox/freebit/lines', { account: msisdn, eid, ...line }));
      await addOldPlan(life, 'SIM', sku, { msisdn, eid });
      if (random.chance(0.4)) await addOldPlan(life, 'Internet', 'INTERNET-GOLD-HOME-1G');
      life.inDays(0, 20, 'migrate');
    },
  },

  migrate: { by: 'visitor', play: (life) => getStarted(life, 'migrate-whmcs-account') },
};
