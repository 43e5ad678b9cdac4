import { MockActivityEnvironment } from '@temporalio/testing';
import { createActivities } from '../../dist/activities/index.js';
import { Once } from '../../dist/activities/once.js';
import { service } from '../../dist/cli/settings/schema.js';
import { runProgram } from '../../dist/cli/stack/programs.js';
import { createProviders } from '../../dist/cli/wiring.js';
import { otherRuns } from '../../dist/temporal/other-runs.js';
import { times } from '../support/access.js';
import { sendHook } from '../support/audit.js';
import { esimCart, GET_STARTED, placeOrder, VPN_CART } from '../support/customers.js';
import { editClient } from '../support/desk.js';
import { ok, settled } from '../support/http.js';
import { seedSubscriber } from '../support/lines.js';
import { NEW_ESIM } from '../support/orders.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack();

const DAY = 86_400_000;
const INTERNET = { orderType: 'Internet', skus: ['INTERNET-SILVER-HOME-1G'] };
const OSAKA = { address1: '梅田1-1', city: '大阪市', state: '大阪府', postcode: '530-0001' };

const post = ({ api }, path, body) => settled(() => api.post(path, body));
const outcomeOf = async (reply) => (await reply).body.code ?? 'ok';
const preview = (person) => outcomeOf(post(person, '/api/orders/preview', INTERNET));
const order = (person, cart = INTERNET) => outcomeOf(post(person, '/api/orders', cart));
const withdraw = (person, sfOrderId) => post(person, `/api/orders/${sfOrderId}/cancel`);
const subjects = async (person) =>
  (await person.mail()).map(({ subject }) => subject.replace(/^Order \d+ /, ''));
const addService = async ({ whmcsClientId: clientid }, values) =>
  ok(await stack.sandbox.http.post('/sandbox/whmcs/services', { clientid, ...values })).id;

const askForCheck = async (person) => ok(await post(person, '/api/account/eligibility')).caseId;
const eligibilityStatus = async ({ api }) => ok(await api.get('/api/account/eligibility')).status;

async function answer({ sfAccountId }, caseId) {
  await stack.sandbox.edit('Account', sfAccountId, { Internet_Eligibility__c: 'Home 1G' });
  if (caseId) await stack.sandbox.edit('Case', caseId, { Status: 'Closed' });
}

async function saveClient(person, changes) {
  await editClient(stack, person, changes);
  ok(await sendHook(stack, person, 'ClientEdited'));
}

describe('a Closed client', () => {
  test.concurrent('buys nothing on any route, and can still cancel a line', async () => {
    const person = await seedSubscriber(stack);
    await editClient(stack, person, { status: 'Closed' });
    for (const [path, body] of [
      ['/api/orders', VPN_CART],
      ['/api/orders/preview', VPN_CART],
      [`${person.sim}/top-up`, { quotaMb: 1024 }],
      [`${person.sim}/features`, { callWaitingEnabled: true }],
      ['/api/auth/sso-link', { destination: 'payment-methods' }],
    ])
      expect([path, await outcomeOf(post(person, path, body))]).toEqual([path, 'CLIENT_CLOSED']);
    await person.ask('cancel');
  });

  test.concurrent('is not charged for a top-up that was asked for before', async () => {
    const person = await seedSubscriber(stack);
    await person.fault({ provider: 'whmcs', operation: 'GetClientsDetails', fault: '5xx-page', skip: 1 });
    const topUp = await person.ask('top-up', { quotaMb: 1024 });
    await editClient(stack, person, { status: 'Closed' });
    await person.clearFaults();
    expect(await topUp.ended()).toMatchObject({ status: 'failed', errorCode: 'CLIENT_CLOSED' });
    expect((await person.holdings()).invoices).toEqual([]);
  });
});

test.concurrent(
  'a login whose client is gone is told that staff must look, and not to try again',
  async () => {
    const person = await seedCustomer(stack);
    ok(await stack.sandbox.http.delete(`/sandbox/whmcs/clients/${person.whmcsClientId}`));
    const { paths } = ok(await stack.api.get('/openapi.json'));
    for (const [method, path, body] of [
      ['get', '/api/me'],
      ['get', '/api/me/status'],
      ['get', '/api/billing/payment-methods'],
      ['get', '/api/billing/payment-methods/summary'],
      ['post', '/api/orders', VPN_CART],
      ['post', '/api/orders/preview', VPN_CART],
      ['post', '/api/auth/sso-link', { destination: 'payment-methods' }],
      ['post', '/api/account/eligibility', {}],
    ]) {
      const code = await outcomeOf(settled(() => person.api[method](path, body)));
      expect([path, code]).toEqual([path, 'ACCOUNT_CONFLICT']);
      expect(paths[path][method].responses[409].description).toContain(code);
    }
  },
);

describe('an eligibility answer', () => {
  test.concurrent('outlives another spelling of its address, but not a move by staff', async () => {
    const person = await seedCustomer(stack);
    await answer(person, await askForCheck(person));
    await saveClient(person, { address1: '１－１ MARUNOUCHI', postcode: '1000005' });
    const respelt = {
      address1: '1-1, Marunouchi',
      city: 'Chiyoda-ku',
      state: '東京都',
      postcode: '100-0005',
    };
    ok(await settled(() => person.api.patch('/api/me/address', respelt)));
    expect([await preview(person), await eligibilityStatus(person)]).toEqual(['ok', 'eligible']);

    await saveClient(person, OSAKA);
    expect([await order(person), await eligibilityStatus(person)]).toEqual(['NOT_ELIGIBLE', 'unknown']);
    expect(ok(await person.api.get('/api/account/services/internet')).plans).toEqual([]);

    const caseId = await askForCheck(person);
    expect([await preview(person), await eligibilityStatus(person)]).toEqual(['NOT_ELIGIBLE', 'pending']);
    await answer(person, caseId);
    expect([await eligibilityStatus(person), await order(person)]).toEqual(['eligible', 'ok']);
  });

  test.concurrent('that comes after a move is not for the new address', async () => {
    const person = await seedCustomer(stack);
    const caseId = await askForCheck(person);
    ok(await settled(() => person.api.patch('/api/me/address', OSAKA)));
    expect(await eligibilityStatus(person)).toBe('unknown');
    await answer(person, caseId);
    expect(await order(person)).toBe('NOT_ELIGIBLE');
    await answer(person, await askForCheck(person));
    expect(await order(person)).toBe('ok');
  });

  test.concurrent("to a guest's question is not for the customer's own address", async () => {
    const person = await seedCustomer(stack);
    ok(
      await post(person, `${GET_STARTED}/guest-eligibility`, {
        email: person.email,
        firstName: '花子',
        lastName: '山田',
        address: OSAKA,
      }),
    );
    const { caseId } = await until(
      async () => (await stack.store.eligibilityChecks.of(person.sfAccountId))[0],
    );
    await answer(person, caseId);
    expect(await preview(person)).toBe('NOT_ELIGIBLE');
    await editClient(stack, person, OSAKA);
    expect(await preview(person)).toBe('ok');
  });

  test.concurrent("to a guest's question leaves the customer their own", async () => {
    const person = await seedCustomer(stack);
    await answer(person);
    const guest = { email: person.email, firstName: 'Not', lastName: 'Them', address: OSAKA };
    ok(await post(person, `${GET_STARTED}/guest-eligibility`, guest));
    const { caseId } = await until(
      async () => (await stack.store.eligibilityChecks.of(person.sfAccountId))[1],
    );
    await stack.sandbox.edit('Account', person.sfAccountId, { Internet_Eligibility__c: 'Ineligible' });
    await stack.sandbox.edit('Case', caseId, { Status: 'Closed' });
    expect(await order(person)).toBe('ok');
  });

  test.concurrent('that nobody asked for is for the address at which it is first seen', async () => {
    const person = await seedCustomer(stack);
    await answer(person);
    expect(await preview(person)).toBe('ok');
    await editClient(stack, person, OSAKA);
    expect(await order(person)).toBe('NOT_ELIGIBLE');
  });
});

test.concurrent('only a plan blocks an Internet order, or can be cancelled as one', async () => {
  const person = await seedCustomer(stack);
  await answer(person);
  const retired = ['INTERNET-INSTALL-SINGLE', 'INTERNET-ADDON-HOME-PHONE'];
  const { Product2, PricebookEntry } = (await stack.sandbox.state()).salesforce;
  const ids = await times(2, (index) => addService(person, { sku: retired[index] }));
  for (const { Id, Product2Id } of PricebookEntry)
    if (Product2.some((product) => product.Id === Product2Id && retired.includes(product.StockKeepingUnit)))
      await stack.sandbox.edit('PricebookEntry', Id, { IsActive: false });
  await addService(person, { pid: 9001, name: 'Wiring', groupname: 'Internet', billingcycle: 'One Time' });

  expect(await preview(person)).toBe('ok');
  expect(ok(await person.api.get('/api/subscriptions')).subscriptions.filter(({ isPlan }) => isPlan)).toEqual(
    [],
  );
  expect(await outcomeOf(post(person, `/api/subscriptions/${ids[1]}/cancellation`, {}))).toBe(
    'SUBSCRIPTION_NOT_CANCELLABLE',
  );
  await addService(person, { pid: 9002, name: 'Old plan', groupname: 'Internet', billingcycle: 'Monthly' });
  expect(await order(person)).toBe('INTERNET_ALREADY_ORDERED');
});

describe('an approved order', () => {
  const inAWeek = { activationType: 'Scheduled', scheduledAt: new Date(Date.now() + 7 * DAY).toISOString() };

  test.concurrent.each([
    ['awaiting-payment-method', VPN_CART, ['needs a payment method']],
    ['scheduled', { ...VPN_CART, configurations: inAWeek }, []],
  ])('can be withdrawn while it is %s, and is never billed', async (stage, cart, mails) => {
    const person = await seedCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, person, cart);
    await stack.sandbox.removeCard(person.email);
    await stack.sandbox.approve(sfOrderId);
    await run.untilStage(stage);
    ok(await withdraw(person, sfOrderId));
    await stack.sandbox.addCard(person.email);
    expect(await run.untilClosed()).toMatchObject({ stage: 'undone' });
    expect(await person.holdings()).toMatchObject({ sfOrders: [{ Status: 'Cancelled' }], orders: [] });
    expect(await subjects(person)).toEqual(mails);
  });

  test.concurrent('is not billed if its withdrawal lands as the card appears', async () => {
    const person = await seedCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, person, VPN_CART);
    await stack.sandbox.removeCard(person.email);
    await stack.sandbox.approve(sfOrderId);
    await run.untilStage('awaiting-payment-method');
    await stack.sandbox.addCard(person.email);
    // The run reads the Order as approved, and its next write is held up until the withdrawal is through.
    const faultId = await person.fault({
      provider: 'salesforce',
      operation: 'update Order',
      fault: 'slow',
      delayMs: 2800,
      times: 1,
    });
    await run.signal('retry');
    await until(async () => (await stack.sandbox.faults()).find(({ id }) => id === faultId).hits);
    const isWithdrawn = (await withdraw(person, sfOrderId)).status === 200;
    await run.untilClosed();
    expect((await person.holdings()).services.some(({ status }) => status === 'Active')).toBe(!isWithdrawn);
  });

  test.concurrent('that is refused twice has one mail, and a message that quotes no provider', async () => {
    const person = await seedCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, person, esimCart(person));
    await person.fault({ ...NEW_ESIM, fault: 'refuse' });
    await stack.sandbox.approve(sfOrderId);
    await run.untilStage('needs-operator');
    await run.signal('retry');
    await until(
      async () =>
        (await person.holdings()).orders.filter(({ status }) => status === 'Cancelled').length === 2,
    );
    await run.untilStage('needs-operator');
    const { errorMessage } = ok(await person.api.get(`/api/orders/${sfOrderId}`));
    await run.handle.cancel();
    await run.untilClosed();
    expect(errorMessage).toContain('Our staff are looking into it');
    expect(await person.mail()).toMatchObject([{ text: expect.stringContaining(errorMessage) }]);
  });
});

describe('with no key, a request is no repeat of', () => {
  const place = async (person) => ok(await post(person, '/api/orders', VPN_CART)).sfOrderId;

  test.concurrent('an order that was withdrawn, though a double click is still one', async () => {
    const person = await seedCustomer(stack);
    const first = await place(person);
    ok(await withdraw(person, first));
    const [second, twin] = await times(2, () => place(person));
    expect([second === first, twin]).toEqual([false, second]);
    expect((await person.holdings()).sfOrders).toHaveLength(2);
  });

  test.concurrent('an order that staff rejected, which has one mail', async () => {
    const person = await seedCustomer(stack);
    const first = await place(person);
    await stack.sandbox.edit('Order', first, { Status: 'Rejected' });
    await stack.run(`order-${first}`).untilClosed();
    expect(ok(await person.api.get(`/api/orders/${first}`)).errorMessage).toContain('could not accept');
    expect(await place(person)).not.toBe(first);
    expect(await subjects(person)).toEqual(['was not accepted']);
  });

  test.concurrent('a top-up that was declined', async () => {
    const person = await seedSubscriber(stack);
    const setCard = (answer) =>
      stack.sandbox.http.patch('/sandbox/whmcs/pay-methods', { email: person.email, answer });
    const topUp = async () => (await person.ask('top-up', { quotaMb: 1024 }, {})).ended();
    ok(await setCard('decline'));
    expect((await topUp()).status).toBe('failed');
    ok(await setCard('approve'));
    const second = await topUp();
    expect([second.status, (await topUp()).operationId]).toEqual(['completed', second.operationId]);
  });

  test.concurrent('a case that staff closed', async () => {
    const person = await seedCustomer(stack);
    const open = async () =>
      ok(await post(person, '/api/support/cases', { subject: 'Slow', description: 'Again.' })).id;
    const first = await open();
    expect(await open()).toBe(first);
    await stack.sandbox.edit('Case', first, { Status: 'Closed' });
    expect(await open()).not.toBe(first);
  });
});

test('the example type-checks against a generated client, and goes from signup to a case reply', async () => {
  const env = { API_URL: stack.api.url, SANDBOX_URL: stack.sandbox.http.url };
  const output = await runProgram(['npm', 'run', 'example'], { env });
  expect(output).toMatch(
    /Signed up.*, Activated\nTopped up 1024 MB for 500 yen\n.*customer: 解決しました。/s,
  );
}, 240_000);

test('a step that outlives its terminated run writes nothing, since the next run cannot know of it', async () => {
  const person = await seedCustomer(stack);
  const workflowId = `terminated-${person.requestId}`;
  const run = await stack.temporal.workflow.start('askStaff', { workflowId, taskQueue: 'nobody' });
  await run.terminate();
  const { store, env, temporal } = stack;
  const shared = {
    ...createProviders(service.parse(env)),
    store,
    runs: otherRuns(temporal),
    once: new Once(store, 0),
  };
  const steps = { ...createActivities('salesforce', shared), ...createActivities('whmcs', shared) };
  const context = new MockActivityEnvironment({
    workflowExecution: { workflowId, runId: run.firstExecutionRunId },
  });
  const change = { requestId: workflowId, customer: { whmcsClientId: person.whmcsClientId } };
  const before = await person.holdings();

  for (const [step, ...args] of [
    [steps.openCase, workflowId, { accountId: person.sfAccountId, subject: 'Check', description: 'Please.' }],
    [steps.writeAddress, { ...change, address: { ...OSAKA, country: 'JP' } }],
    [steps.writeClientProfile, { ...change, changes: { firstName: '太郎' } }],
  ])
    await expect(context.run(step, ...args)).rejects.toMatchObject({ fault: { code: 'ATTEMPT_SUPERSEDED' } });
  expect(await person.holdings()).toEqual(before);
});
