// Each kind of Salesforce org, through the real stack. The org keeps its own words and locks its Orders
// throughout, since the settings for those are read at the start. The other switches change under the running stack.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OWN_WORDS } from '../../dist/sandbox/salesforce/words.js';
import {
  completeAccount,
  DETAILS,
  GET_STARTED,
  newCustomer,
  newPerson,
  placeOrder,
  verifyEmail,
  VPN_CART,
} from '../support/customers.js';
import { eventsOf } from '../support/events.js';
import { ok, settled } from '../support/http.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const folder = mkdtempSync(join(tmpdir(), 'kaitsu-values-'));
writeFileSync(join(folder, 'values.json'), JSON.stringify(OWN_WORDS));
afterAll(() => rmSync(folder, { recursive: true }));

const ALWAYS = 'own-words,locked-orders';
const stack = useStack({
  SANDBOX_PROFILE: ALWAYS,
  SF_VALUE_MAP_PATH: join(folder, 'values.json'),
  SF_ORDER_DONE_STATUS: 'Processed',
  SF_QUOTA_RESERVE_PERCENT: '10',
});
const play = (switches = '') => stack.sandbox.profile(`${ALWAYS},${switches}`);
afterEach(() => play());

const IN_AICHI = {
  address: { address1: '栄3-1', city: '名古屋市中区', state: '愛知県', postcode: '460-0008' },
};
const QUESTION = { subject: 'Slow at night', description: 'Since Monday.' };

const post = (customer, path, body) => settled(() => customer.api.post(path, body));
const heldOnce = (person, isReady) => until(() => person.holdings().then((held) => isReady(held) && held));
const salesforceCalls = async (person) =>
  (await person.calls()).filter(({ provider }) => provider === 'salesforce');
const alertsAbout = async (words) =>
  (await stack.sandbox.mail(stack.env.MAIL_SUPPORT_CC)).filter(
    ({ subject, text }) => subject.includes('alert') && text.includes(words),
  );
const firstAlertAbout = (words) => until(async () => (await alertsAbout(words))[0]);

async function signUp(details, person = newPerson(stack)) {
  return { person, reply: await completeAccount(person, (await verifyEmail(person)).sessionToken, details) };
}

async function activate({ sfOrderId, run }) {
  await stack.sandbox.approve(sfOrderId);
  expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });
}

test.each([
  ['state-picklists', { BillingCountry: 'Japan', BillingState: 'Aichi', BillingStateCode: '05' }],
  ['handmade-picklists', { BillingCountry: '日本', BillingState: '愛知県' }],
  ['no-prefectures', { BillingState: null, BillingCity: '愛知県 名古屋市中区' }],
])('a customer in Aichi signs up and orders once %s is switched on', async (profile, stored) => {
  // So that Kaitsu has already seen the org without picklists.
  await placeOrder(stack, await newCustomer(stack), VPN_CART);
  await play(profile);

  const customer = await newCustomer(stack, IN_AICHI);
  await placeOrder(stack, customer, VPN_CART);

  expect(await customer.holdings()).toMatchObject({ accounts: [stored], sfOrders: [stored] });
});

test("the org gets its own words and the portal gets Kaitsu's, and every result is written before the lock", async () => {
  const customer = await newCustomer(stack);
  const order = await placeOrder(stack, customer);
  const shown = async () => ok(await customer.api.get(`/api/orders/${order.sfOrderId}`));
  expect(await shown()).toMatchObject({ status: 'Pending Review', orderType: 'SIM' });
  expect((await customer.holdings()).sfOrders).toMatchObject([
    { Status: '審査中', Order_Type__c: 'モバイル' },
  ]);

  await activate(order);

  const { sfOrders, sfItems, orders, services } = await customer.holdings();
  expect(sfOrders).toMatchObject([
    {
      Status: 'Processed',
      StatusCode: 'Activated',
      Activation_Status__c: '開通済',
      WHMCS_Order_ID__c: String(orders[0].id),
    },
  ]);
  expect(sfItems.map((item) => Number(item.WHMCS_Service_ID__c))).toEqual(services.map(({ id }) => id));
  expect(await shown()).toMatchObject({
    activationStatus: 'Activated',
    items: [{ billingCycle: 'Monthly' }, { billingCycle: 'Onetime' }],
  });
});

test('a done status that is refused undoes nothing, alerts staff, and is written once it may be', async () => {
  await play('no-activate-orders');
  const customer = await newCustomer(stack);
  const { sfOrderId, run } = await placeOrder(stack, customer, VPN_CART);
  await stack.sandbox.approve(sfOrderId);

  await firstAlertAbout('INSUFFICIENT_ACCESS_OR_READONLY');
  expect(await customer.holdings()).toMatchObject({
    sfOrders: [{ Status: '承認済', Activation_Status__c: '開通済' }],
    orders: [{ status: 'Active' }],
  });

  await play();
  await run.signal('retry');
  await heldOnce(customer, ({ sfOrders }) => sfOrders[0].Status === 'Processed');
});

test("every Case passes an auto-response rule, and only a customer's names a Contact", async () => {
  await play('auto-response');
  const [customer, guest] = [await newCustomer(stack), newPerson(stack)];
  await activate(await placeOrder(stack, customer, VPN_CART));
  const { accounts, services } = await customer.holdings();

  ok(await post(customer, '/api/support/cases', QUESTION));
  ok(await post(customer, '/api/account/eligibility', {}));
  ok(await post(customer, `/api/subscriptions/${services[0].id}/cancellation`, { reason: 'Moving' }));
  ok(await post(guest, `${GET_STARTED}/guest-eligibility`, { ...DETAILS, email: guest.email }));

  const own = { SuppliedEmail: customer.email, ContactId: accounts[0].PersonContactId };
  expect((await customer.holdings()).cases).toMatchObject([own, own, own]);
  expect((await heldOnce(guest, ({ cases }) => cases.length > 0)).cases).toMatchObject([
    { SuppliedEmail: guest.email, ContactId: null },
  ]);
  expect(ok(await customer.api.get('/api/support/cases')).cases).toMatchObject([QUESTION]);
});

test('a duplicate rule that warns lets namesakes sign up', async () => {
  await play('duplicate-warning');
  const namesakes = [await newCustomer(stack), await newCustomer(stack)];
  for (const customer of namesakes) expect((await customer.holdings()).accounts).toHaveLength(1);
});

test('a duplicate rule that blocks refuses a namesake, links nobody and opens a Case', async () => {
  await seedCustomer(stack);
  await play('duplicate-block,auto-response');

  const { person, reply } = await signUp();

  expect(reply.body.code).toBe('ACCOUNT_CONFLICT');
  expect(await heldOnce(person, ({ cases }) => cases.length > 0)).toMatchObject({
    accounts: [],
    clients: [],
    cases: [{ AccountId: null, Description: expect.stringContaining('duplicate rule') }],
  });
  expect(await stack.db.user.count({ where: { email: person.email } })).toBe(0);
});

test('a required field blames no customer, alerts once, and stops nobody once it is mended', async () => {
  await play('required-field');
  const refused = [await signUp(), await signUp()];
  for (const { reply } of refused)
    expect([reply.status, reply.body.code]).toEqual([503, 'SALESFORCE_MISCONFIGURED']);
  await firstAlertAbout('Branch__c');

  await play();
  ok((await signUp({}, refused[0].person)).reply);
  expect(await alertsAbout('Branch__c')).toHaveLength(1);
});

test("a change to one person account leaves other customers' cache entries", async () => {
  const [edited, other] = [await seedCustomer(stack), await seedCustomer(stack)];
  const events = eventsOf(stack);
  const eligibilityOf = async ({ api }) => ok(await api.get('/api/account/eligibility')).eligibility;
  // A topic has a checkpoint only once it has had an event.
  await stack.sandbox.create('OrderProvisionRequested__e', { OrderId__c: '801000000000000AAA' });
  await events.untilCaughtUp();
  await Promise.all([edited, other].map(eligibilityOf));
  const callsBefore = await salesforceCalls(other);

  await stack.sandbox.edit('Account', edited.sfAccountId, { Internet_Eligibility__c: 'Home 1G' });
  await events.untilCaughtUp();

  expect(await Promise.all([edited, other].map(eligibilityOf))).toEqual(['Home 1G', null]);
  expect(await salesforceCalls(other)).toEqual(callsBefore);
});

describe('a merged Account', () => {
  async function merge(customer, into) {
    const [{ Id }] = (await customer.holdings()).accounts;
    // Without its event, only the refusal or the empty read can tell of the merge.
    await eventsOf(stack).cause('spoil-next', { object: 'Account', as: 'lost' });
    ok(await stack.sandbox.http.post(`/sandbox/salesforce/Account/${Id}/merge`, { into }));
    return Id;
  }

  test('is followed to the winner, with the order that was under way', async () => {
    const customer = await newCustomer(stack);
    const earlier = await placeOrder(stack, customer);
    const winner = await stack.sandbox.create('Account', { LastName: randomUUID() });
    await merge(customer, winner);

    const later = await placeOrder(stack, customer, VPN_CART);
    await activate(earlier);

    const { Order } = (await stack.sandbox.state()).salesforce;
    const ids = [earlier.sfOrderId, later.sfOrderId];
    expect(Order.filter(({ AccountId }) => AccountId === winner).map(({ Id }) => Id)).toEqual(ids);
    const { orders } = ok(await customer.api.get('/api/orders'));
    expect(orders.map(({ sfOrderId }) => sfOrderId).sort()).toEqual(ids.sort());
  });

  test("is not followed to another user's, and staff are told", async () => {
    const [customer, other] = [await newCustomer(stack), await seedCustomer(stack)];
    const loser = await merge(customer, other.sfAccountId);

    const reply = await post(customer, '/api/orders', VPN_CART);

    expect([reply.status, reply.body.code]).toEqual([503, 'SALESFORCE_MISCONFIGURED']);
    expect((await other.holdings()).sfOrders).toEqual([]);
    await firstAlertAbout(loser);
  });
});

test('a small quota serves the cache, keeps a reserve for runs, loses no approval, and recovers unaided', async () => {
  const customer = await newCustomer(stack);
  const [first, second] = [await placeOrder(stack, customer), await placeOrder(stack, customer, VPN_CART)];
  const setUsed = async (used) => ok(await stack.sandbox.http.put('/sandbox/salesforce/quota', { used }));
  const readCases = () => customer.api.get('/api/support/cases');
  const readCatalog = async () => ok(await customer.api.get('/api/public/services/vpn'));
  const catalog = await readCatalog();

  await play('small-quota');
  await setUsed(901);
  await until(async () => (await readCases()).body.code === 'SALESFORCE_UNAVAILABLE');
  await activate(first);

  await setUsed(1000);
  const callsBefore = (await salesforceCalls(customer)).length;
  for (let times = 0; times < 10; times++) expect((await readCases()).status).toBe(503);
  expect((await salesforceCalls(customer)).length - callsBefore).toBeLessThan(3);
  expect(await readCatalog()).toEqual(catalog);
  const allBefore = (await stack.sandbox.calls()).length;
  await stack.sandbox.approve(second.sfOrderId);
  await until(async () =>
    (await stack.sandbox.calls()).slice(allBefore).some(({ operation }) => operation === 'query Order'),
  );

  await setUsed(0);
  expect(await second.run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });
  await until(async () => (await readCases()).status === 200);
  expect(await alertsAbout('quota')).toHaveLength(1);
});
