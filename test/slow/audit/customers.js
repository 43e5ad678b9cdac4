// Customers of a year's standing, each with the means to edit their records as staff and Freebit would.
import { firstOfMonth, monthsAfter, today } from '../../support/billing.js';
import { esimCart, VPN_CART } from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { ordersOn } from '../../support/orders.js';
import { seedCustomer } from '../../support/seed.js';

const YEAR_AGO = new Date(Date.now() - 366 * 86_400_000);
// Paid until the month's end and no further, so that ending a plan leaves no credit.
const DATES = {
  regdate: YEAR_AGO.toISOString().slice(0, 10),
  nextduedate: monthsAfter(firstOfMonth(today()), 1),
};

export const SIM_PLAN = 'SIM-DATA-VOICE-50GB';

function equip(stack, person) {
  const staff = (method, path, body) => stack.sandbox.http[method](`/sandbox/${path}`, body).then(ok);
  return Object.assign(person, {
    stack,
    staff,
    addService: async (values) =>
      (await staff('post', 'whmcs/services', { clientid: person.whmcsClientId, ...DATES, ...values })).id,
    editService: (changes, id = person.serviceId) => staff('patch', `whmcs/services/${id}`, changes),
    editClient: (changes) => staff('patch', `whmcs/clients/${person.whmcsClientId}`, changes),
    editLine: (changes) => staff('patch', `freebit/lines/${person.msisdn}`, changes),
    editOrder: (changes) => stack.sandbox.edit('Order', person.sfOrderId, changes),
  });
}

/** Has a login, and no service. */
export const withLogin = async (stack) => equip(stack, await seedCustomer(stack));

/** Only WHMCS knows of them. */
export async function withoutLogin(stack) {
  const email = `${crypto.randomUUID()}@example.jp`;
  const { id } = ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email }));
  return equip(stack, { email, whmcsClientId: id });
}

/** Has a line that Kaitsu did not activate. */
export async function withMigratedLine(stack, customer = withLogin) {
  const person = await customer(stack);
  person.msisdn = (await person.staff('post', 'freebit/lines', { eid: person.eid })).account;
  person.serviceId = await person.addService({ sku: SIM_PLAN, domain: person.msisdn });
  return person;
}

async function withOrder(stack, cart) {
  const { customer, sfOrderId, run } = await ordersOn(stack).approved({ cart });
  await run.handle.result();
  const { services, lines } = await customer.holdings();
  const person = equip(stack, Object.assign(customer, { sfOrderId, msisdn: lines[0]?.account }));
  person.serviceId = services[0].id;
  for (const { id } of services) await person.editService(DATES, id);
  await person.editOrder({ Last_Provisioning_At__c: YEAR_AGO.toISOString() });
  return person;
}

export const withOrderedLine = (stack) => withOrder(stack, esimCart);
export const withOrderedVpn = (stack) => withOrder(stack, () => VPN_CART);

/** A maker of people to whom `then` has happened. */
export const after = (customer, then) => async (stack) => {
  const person = await customer(stack);
  await then(person);
  return person;
};
