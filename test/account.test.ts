import { createHmac, randomUUID } from 'node:crypto';
import { cacheTags } from '../dist/domain/cache-tags.js';
import { placeOrder, sendApproval, VPN_CART } from './support/customers.js';
import { ok, settled } from './support/http.js';
import { seedSubscriber } from './support/lines.js';
import { nameOf, routes as allRoutes } from './support/routes.js';
import { seedCustomer } from './support/seed.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

// Without the subscriber, each drop here is one that a test or the product's own write made.
const stack = useStack({ SF_EVENTS_ENABLED: 'false' });

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const addToWhmcs = async (table, values) =>
  ok(await stack.sandbox.http.post(`/sandbox/whmcs/${table}`, values)).id;
const TOKYO = { address1: '1-1 Marunouchi', city: 'Chiyoda-ku', state: '東京都', postcode: '100-0001' };
const OSAKA = { address1: '梅田1-1', city: '大阪市', state: '大阪府', postcode: '530-0001' };
const QUESTION = { subject: "It's slow", description: 'Since Monday.\n遅いです。' };

async function customer() {
  const person = await seedCustomer(stack);
  return Object.assign(person, {
    accountId: person.sfAccountId,
    clientId: person.whmcsClientId,
    read: async (path) => ok(await person.api.get(path)),
    send: (method, ...request) => settled(() => person.api[method](...request)),
  });
}

/** What the subscriber does at a change event. */
const drop = (tag) => stack.store.cache.drop(tag);

async function setEligibility({ accountId }, offering) {
  await stack.sandbox.edit('Account', accountId, { Internet_Eligibility__c: offering });
  await drop(cacheTags.account(accountId));
}

function hint(fields, secret = stack.env.WHMCS_WEBHOOK_SECRET) {
  const body = JSON.stringify({ timestamp: new Date().toISOString(), nonce: randomUUID(), ...fields });
  const signature = createHmac('sha256', secret).update(body).digest('hex');
  return stack.api.post('/api/webhooks/whmcs', body, { 'x-whmcs-signature': signature });
}

describe('the route table', () => {
  // The ID check's routes are served only with its setting, and have their own tests.
  const routes = allRoutes.filter(({ path }) => !path.startsWith('/api/verification/'));
  const call = (api, { method }, path, body = {}) => api[method](path, method === 'get' ? undefined : body);

  const PUBLIC = [
    /^get \/(health|openapi\.json|docs)(\/|$)/,
    /^get \/api\/public\//,
    /^get \/api\/address\/lookup\//,
    /^get \/api\/health\/services\/cache$/,
    /^\w+ \/api\/auth\/get-started\//,
    /^get \/api\/auth\/csrf$/,
    /^post \/api\/auth\/(login|login\/verify-otp|refresh|logout|request-password-reset|reset-password)$/,
  ];

  test.concurrent('every route is closed, or is marked public and meant to be', async () => {
    const open = routes.filter(({ access }) => access === 'public').map(nameOf);
    expect(open.filter((name) => !PUBLIC.some((pattern) => pattern.test(name)))).toEqual([]);

    const closed = routes.filter(({ access }) => access !== 'public');
    expect(closed.length).toBeGreaterThan(25);
    for (const route of closed) {
      const { status } = await call(stack.api, route, route.path.replace(/:\w+/g, '1'));
      expect([nameOf(route), status]).toEqual([nameOf(route), 401]);
    }
  });

  test.concurrent(
    "every id of another customer gives 404, even while it is in the owner's cache",
    async () => {
      const [owner, stranger] = await times(2, customer);
      const clientid = owner.clientId;
      const idsUnder = {
        '/api/orders/': [(await placeOrder(stack, owner, VPN_CART)).sfOrderId],
        '/api/billing/invoices/': [await addToWhmcs('invoices', { userid: clientid })],
        '/api/support/cases/': [ok(await owner.send('post', '/api/support/cases', QUESTION)).id],
        '/api/subscriptions/': [
          await addToWhmcs('services', { clientid, sku: 'VPN-REMOTE-ACCESS-USA-SF' }),
          await addToWhmcs('services', { clientid, sku: 'SIM-DATA-ONLY-5GB' }),
        ],
      };
      for (const [prefix, ids] of Object.entries(idsUnder))
        await times(ids.length, (index) => owner.read(prefix + ids[index]));
      // Valid for every route, so that a 400 cannot hide a missing check.
      const body = { quotaMb: 1024, newPlanCode: 'PASI_10G', voiceMailEnabled: true, body: 'Hello' };

      const withIds = routes.filter(({ access = 'user', path }) => access === 'user' && path.includes(':'));
      expect(withIds.length).toBeGreaterThan(6);
      for (const route of withIds) {
        const ids = idsUnder[route.path.split(':')[0]];
        if (!ids) throw new Error(`Give the owner a record for ${nameOf(route)}`);
        for (const id of ids) {
          const path = `${route.path.replace(/:\w+/, id).replace(/:\w+/g, randomUUID())}?quotaMb=1024`;
          const reply = await call(stranger.api, route, path, body);
          expect([nameOf(route), reply.status, reply.body.code]).toEqual([nameOf(route), 404, 'NOT_FOUND']);
        }
      }
      for (const prefix of Object.keys(idsUnder)) {
        expect((await owner.read(prefix)).pagination.total).toBeGreaterThan(0);
        expect((await stranger.read(prefix)).pagination.total).toBe(0);
      }
      expect(
        (await stranger.calls()).filter(({ writes, operation }) => writes && /case|order/i.test(operation)),
      ).toEqual([]);
    },
  );
});

describe('billing', () => {
  test.concurrent('a client with 600 invoices and 60 services sees them all', async () => {
    const { clientId, read } = await customer();
    const made = { invoices: [], subscriptions: [] };
    for (let batch = 0; batch < 30; batch++) {
      made.invoices.push(...(await times(20, () => addToWhmcs('invoices', { userid: clientId }))));
      made.subscriptions.push(...(await times(2, () => addToWhmcs('services', { clientid: clientId }))));
    }
    for (const [name, path] of [
      ['invoices', '/api/billing/invoices'],
      ['subscriptions', '/api/subscriptions'],
    ]) {
      const total = made[name].length;
      const pages = await times(Math.ceil(total / 50), (index) => read(`${path}?limit=50&page=${index + 1}`));
      expect(pages[0].pagination).toEqual({ page: 1, limit: 50, total, totalPages: pages.length });
      expect(pages.flatMap((page) => page[name].map(({ id }) => id)).sort()).toEqual(made[name].sort());
    }
  });

  test.concurrent(
    'invoices and pay methods are cached until a signed hint, but "no card" and faults never are',
    async () => {
      const { clientId, read, api, email, fault, clearFaults } = await customer();
      await stack.sandbox.removeCard(email);
      expect(await read('/api/me/status')).toEqual({
        hasPaymentMethod: false,
        addressComplete: true,
        eligibility: null,
      });
      await stack.sandbox.addCard(email);
      const methods = await read('/api/billing/payment-methods');
      expect(methods.paymentMethods).toMatchObject([{ lastFour: '4242' }]);
      expect(JSON.stringify(methods)).not.toMatch(/cus_|pm_/);
      expect((await read('/api/billing/payment-gateways')).gateways).toContainEqual({
        name: 'stripe',
        displayName: 'Credit Card',
      });

      const bill = (values) => addToWhmcs('invoices', { userid: clientId, ...values });
      const draft = await bill({ status: 'Draft' });
      const id = await bill({ duedate: '2030-01-01', items: [{ description: 'R&D', amount: 700 }] });
      await bill({ duedate: '2030-02-01' });
      await bill({ duedate: '2029-01-01', status: 'Paid' });
      const event = {
        event: 'InvoiceCreated',
        clientId: String(clientId),
        invoiceId: id,
        nonce: randomUUID(),
      };
      expect((await hint(event, 'another secret')).status).toBe(401);
      expect((await hint({ ...event, timestamp: '2020-01-01T00:00:00Z' })).status).toBe(401);
      expect((await read('/api/billing/invoices')).invoices).toEqual([]);
      expect(ok(await hint(event))).toEqual({ received: true });
      expect((await hint(event)).status).toBe(401);

      expect((await read('/api/billing/invoices')).invoices.map(({ status }) => status)).toEqual([
        'Paid',
        'Unpaid',
        'Unpaid',
      ]);
      expect((await read('/api/me/status')).nextInvoice).toMatchObject({
        id,
        amount: 700,
        dueDate: '2030-01-01',
      });
      await fault({ provider: 'whmcs', operation: 'GetInvoice', fault: 'html-200' });
      expect((await api.get(`/api/billing/invoices/${id}`)).body.errorCategory).toBe('TRANSIENT');
      await clearFaults();
      expect((await read(`/api/billing/invoices/${id}`)).items).toMatchObject([
        { description: 'R&D', amount: 700 },
      ]);
      for (const missing of [draft, 999_999, '1e3'])
        expect((await api.get(`/api/billing/invoices/${missing}`)).status).toBe(404);
    },
  );

  test.concurrent(
    'invoices are filtered by a status in any case, and an unknown one is refused',
    async () => {
      const { clientId, read, api } = await customer();
      const bill = (values) => addToWhmcs('invoices', { userid: clientId, ...values });
      const late = await bill({ duedate: '2020-01-01' });
      const open = await bill({ duedate: '2099-01-01' });
      const waived = await bill({ status: 'Cancelled' });
      const having = async (status) =>
        (await read(`/api/billing/invoices?status=${status}`)).invoices.map(({ id }) => id);
      expect(await Promise.all(['unpaid', 'Overdue', 'CANCELLED', ''].map(having))).toEqual([
        [open, late],
        [late],
        [waived],
        [waived, open, late],
      ]);
      expect((await api.get('/api/billing/invoices?status=open')).body.fields).toEqual({
        status: expect.stringContaining('Unpaid'),
      });
    },
  );

  test.concurrent("a PDF link is only for the customer's own invoice", async () => {
    const [owner, stranger] = await times(2, customer);
    const invoiceId = await addToWhmcs('invoices', { userid: owner.clientId });
    const linkFor = ({ api }) => api.post('/api/auth/sso-link', { destination: 'invoice-pdf', invoiceId });
    expect(ok(await linkFor(owner)).ssoUrl).toContain('access_token');
    expect((await linkFor(stranger)).status).toBe(404);
  });

  test.concurrent("a declined top-up's invoice is left out", async () => {
    const person = await seedSubscriber(stack);
    await stack.sandbox.removeCard(person.email);
    await (await person.ask('top-up', { quotaMb: 1024 })).ended();
    expect((await person.holdings()).invoices).toMatchObject([{ status: 'Cancelled' }]);
    expect(ok(await person.api.get('/api/billing/invoices')).invoices).toEqual([]);
  });

  test.concurrent(
    "a subscription shows the number that it names, unless that is another's line",
    async () => {
      const [owner, other] = await Promise.all([seedSubscriber(stack), customer()]);
      const notes = `Line: ${owner.msisdn}`;
      const shown = async ({ api }) => ok(await api.get('/api/subscriptions')).subscriptions[0].msisdn;
      expect(await shown(owner)).toBe(owner.msisdn);
      ok(await owner.api.get(owner.sim));
      await addToWhmcs('services', { clientid: other.clientId, sku: 'SIM-DATA-ONLY-5GB', notes });
      expect([await shown(owner), await shown(other)]).toEqual([owner.msisdn, undefined]);
    },
  );

  test.concurrent(
    'subscriptions have types, bring family plans, and are cancelled through one Case',
    async () => {
      const { clientId, read, send, holdings } = await customer();
      const hasFamilyPlan = async () =>
        (await read('/api/account/services/sim')).plans.some((plan) => plan.hasFamilyDiscount);
      expect(await hasFamilyPlan()).toBe(false);
      const add = (values) => addToWhmcs('services', { clientid: clientId, ...values });
      const sim = await add({ sku: 'SIM-DATA-ONLY-5GB', groupname: 'Internet extras' });
      const legacy = await add({ groupname: 'Legacy Internet' });
      const ended = await add({ sku: 'VPN-REMOTE-ACCESS-USA-SF', status: 'Cancelled' });
      await add({ groupname: 'Hosting' });
      ok(await hint({ event: 'ServiceActivated', clientId, serviceId: sim }));

      const types = async (path) => (await read(path)).subscriptions.map(({ type }) => type);
      expect(await types('/api/subscriptions')).toEqual(['SIM', 'Internet', 'VPN', 'Other']);
      expect(await types('/api/subscriptions/active')).toEqual(['SIM', 'Internet', 'Other']);
      expect(await hasFamilyPlan()).toBe(true);

      const cancel = (id) =>
        send('post', `/api/subscriptions/${id}/cancellation`, { reason: 'Moving abroad' });
      for (const id of [sim, ended])
        expect((await cancel(id)).body.code).toBe('SUBSCRIPTION_NOT_CANCELLABLE');
      const replies = [...(await times(3, () => cancel(legacy))), await cancel(legacy)];
      const { cases } = await holdings();
      expect(cases).toMatchObject([{ Description: expect.stringContaining('Moving abroad') }]);
      expect(new Set(replies.map((reply) => ok(reply).caseId))).toEqual(new Set([cases[0].Id]));
      expect((await read('/api/support/cases')).cases).toEqual([]);
    },
  );
});

describe('the address and its eligibility', () => {
  test.concurrent('an ineligible address is offered no plan', async () => {
    const person = await customer();
    await setEligibility(person, 'Ineligible');
    expect(await person.read('/api/account/eligibility')).toEqual({
      status: 'ineligible',
      eligibility: null,
    });
    expect((await person.read('/api/me/status')).eligibility).toBeNull();
    expect((await person.read('/api/account/services/internet')).plans).toEqual([]);
  });

  test.concurrent(
    'a check opens one Case, staff decide the plans, and only a new address clears that',
    async () => {
      const person = await customer();
      const { read, send, holdings } = person;
      ok(await send('patch', '/api/me/address', TOKYO));
      const offerings = async () =>
        (await read('/api/account/services/internet')).plans.map((plan) => plan.offeringType);
      expect([(await read('/api/account/eligibility')).status, await offerings()]).toEqual(['unknown', []]);
      await times(2, async () => ok(await send('post', '/api/account/eligibility')));
      expect((await holdings()).cases).toMatchObject([{ Description: expect.stringContaining('100-0001') }]);
      expect((await read('/api/account/eligibility')).status).toBe('pending');

      await setEligibility(person, 'Home 1G');
      expect(await offerings()).toEqual(['Home 1G', 'Home 1G']);
      ok(await send('patch', '/api/me/address', TOKYO));
      await person.fault({ provider: 'whmcs', operation: 'UpdateClient', fault: 'refuse', times: 1 });
      expect((await send('patch', '/api/me/address', OSAKA)).status).toBe(422);
      expect((await holdings()).accounts[0].Internet_Eligibility__c).toBe('Home 1G');
      expect(await read('/api/me')).toMatchObject({
        id: person.userId,
        email: person.email,
        phone: '+819012345678',
        address: { postcode: '100-0001' },
      });

      ok(await send('patch', '/api/me/address', { ...OSAKA, postcode: '５３００００１' }));
      expect((await read('/api/me')).address).toEqual({ ...OSAKA, country: 'JP' });
      expect(await offerings()).toEqual([]);
      expect((await holdings()).accounts).toMatchObject([
        { Internet_Eligibility__c: null, BillingPostalCode: null },
      ]);

      ok(await send('patch', '/api/me/address', TOKYO));
      expect((await read('/api/me')).address.postcode).toBe('100-0001');
    },
  );

  test.concurrent(
    'an address that lands late does not overwrite a newer one, even if its run was terminated',
    async () => {
      const { api, send, fault, calls, holdings, clientId } = await customer();
      await fault({
        provider: 'whmcs',
        operation: 'UpdateClient',
        fault: 'apply-late',
        delayMs: 3000,
        times: 1,
      });
      const older = api.patch('/api/me/address', OSAKA);
      await until(async () => (await calls()).some((call) => call.fault));
      await stack.run(`change-address-${clientId}`).handle.terminate();

      ok(await send('patch', '/api/me/address', { ...TOKYO, address1: '千代田2-2' }));
      await older;
      const [late, newer] = (await calls()).filter(({ operation }) => operation === 'UpdateClient');
      expect(Date.parse(newer.at) - Date.parse(late.at)).toBeGreaterThan(3000);
      expect((await holdings()).clients).toMatchObject([{ address1: '千代田2-2', postcode: '100-0001' }]);
    },
  );
});

test.concurrent('a support case is opened once, through a lost reply and a double click', async () => {
  const { read, send, fault, holdings, calls } = await customer();
  await fault({ provider: 'salesforce', operation: 'Case', fault: 'drop-reply', times: 1 });
  const [first, second] = await times(2, async () => ok(await send('post', '/api/support/cases', QUESTION)));
  expect((await calls()).filter((call) => call.fault)).toHaveLength(1);
  expect(second).toEqual(first);
  expect((await holdings()).cases).toMatchObject([{ Id: first.id, Origin: 'Portal Website' }]);
  expect(await read(`/api/support/cases/${first.id}`)).toMatchObject({ ...QUESTION, status: 'New' });
});

describe('orders', () => {
  test.concurrent('a quote needs neither a card nor an EID, and a preview still needs both', async () => {
    const { api, email, eid } = await customer();
    await stack.sandbox.removeCard(email);
    const cart = { orderType: 'SIM', skus: ['SIM-DATA-VOICE-50GB'], configurations: { simType: 'eSIM' } };
    expect(ok(await api.post('/api/orders/quote', cart))).toMatchObject({
      monthlyTotal: 4500,
      oneTimeTotal: 3000,
    });
    expect((await api.post('/api/orders/preview', cart)).status).toBe(400);
    const withEid = { ...cart, configurations: { simType: 'eSIM', eid } };
    expect((await api.post('/api/orders/preview', withEid)).body.code).toBe('PAYMENT_METHOD_MISSING');
  });

  test.concurrent('quantities and choices go from the catalog to WHMCS', async () => {
    const person = await customer();
    const router = { name: 'Router', default: 32, values: { 31: 'Own', 32: 'Rent' } };
    const skus = ['INTERNET-GOLD-APT-1G', 'INTERNET-ADDON-WEEKEND-INSTALL'];
    const { Product2 } = (await stack.sandbox.state()).salesforce;
    for (const { Id } of Product2.filter(({ StockKeepingUnit }) => skus.includes(StockKeepingUnit)))
      await stack.sandbox.edit('Product2', Id, {
        Portal_ConfigOptions_JSON__c: JSON.stringify({ 11: router }),
        Portal_Hero_Image_URL__c: 'https://cdn.example.jp/fibre.png',
        Portal_Tags__c: 'New, 人気、 ',
        Portal_Max_Quantity__c: 2,
      });
    await drop(cacheTags.catalog);
    await setEligibility(person, 'Apartment 1G');
    const { plans, addons, extras } = await person.read('/api/account/services/internet');
    const shown = {
      imageUrl: 'https://cdn.example.jp/fibre.png',
      tags: ['New', '人気'],
      configOptions: { 11: router },
    };
    expect([plans[1], addons[0]]).toMatchObject([
      { ...shown, maxQuantity: 1 },
      { ...shown, maxQuantity: 2 },
    ]);
    expect([plans[0].tags, plans[0].configOptions]).toEqual([[], {}]);
    expect(extras).toMatchObject([{ sku: 'INTERNET-ADDON-HIKARI-DENWA-INSTALL' }]);

    const items = [
      { sku: skus[0], configOptions: { 11: 31 } },
      { sku: skus[1], quantity: 2 },
    ];
    const { sfOrderId, run } = await placeOrder(stack, person, { orderType: 'Internet', items });
    await stack.sandbox.approve(sfOrderId);
    ok(await sendApproval(stack, sfOrderId));
    await run.untilClosed();
    const { sfItems, services } = await person.holdings();
    expect(sfItems).toMatchObject([
      { Quantity: 1, ConfigOptions_JSON__c: '{"11":31}' },
      { Quantity: 2, ConfigOptions_JSON__c: null },
    ]);
    expect(services.map(({ configoptions }) => configoptions[0].value)).toEqual(['31', '32', '32']);
    expect(await person.read(`/api/orders/${sfOrderId}`)).toMatchObject({
      items: [items[0], { ...items[1], configOptions: { 11: 32 } }],
      monthlyTotal: 4900,
      oneTimeTotal: 6000,
    });
  });

  test.concurrent('a preview reads eligibility live, prices the cart, and writes nothing', async () => {
    const { api, read, accountId, holdings } = await customer();
    const cart = { orderType: 'Internet', skus: ['INTERNET-SILVER-HOME-1G', 'INTERNET-ADDON-HOME-PHONE'] };
    await read('/api/account/eligibility');
    expect((await api.post('/api/orders/preview', cart)).body.code).toBe('NOT_ELIGIBLE');
    await stack.sandbox.edit('Account', accountId, { Internet_Eligibility__c: 'Home 1G' });
    expect(ok(await api.post('/api/orders/preview', cart))).toMatchObject({
      items: [...cart.skus, 'INTERNET-ADDON-HIKARI-DENWA-INSTALL'].map((sku) => ({ sku })),
      monthlyTotal: 4800 + 450,
      oneTimeTotal: 1000,
    });
    expect((await holdings()).sfOrders).toEqual([]);
  });

  test.concurrent(
    "an Order's id alone refreshes the list and the stream, which ends with the session",
    async () => {
      const person = await customer();
      const listed = async () => (await person.read('/api/orders')).orders.map(({ status }) => status);
      expect(await listed()).toEqual([]);
      const { sfOrderId } = await placeOrder(stack, person, VPN_CART);
      expect(await listed()).toEqual(['Pending Review']);

      const { accessToken } = await stack.store.sessions.open(person.userId);
      const stream = await fetch(`${stack.api.url}/api/orders/${sfOrderId}/events`, {
        headers: { authorization: `Bearer ${accessToken}` },
      });
      expect(stream.headers.get('content-type')).toMatch(/^text\/event-stream/);
      let text = '';
      const ended = stream.body
        .pipeThrough(new TextDecoderStream())
        .pipeTo(new WritableStream({ write: (part) => void (text += part) }));
      const streamed = () => [...text.matchAll(/^data: (.*)\n/gm)].map(([, json]) => JSON.parse(json).status);

      await stack.sandbox.edit('Order', sfOrderId, { Status: 'Rejected' });
      await drop(cacheTags.order(sfOrderId));
      await until(() => streamed().includes('Rejected'));
      expect(await listed()).toEqual(['Rejected']);

      ok(await stack.api.post('/api/auth/logout', {}, { authorization: `Bearer ${accessToken}` }));
      await stack.sandbox.edit('Order', sfOrderId, { Status: 'Cancelled' });
      await drop(cacheTags.order(sfOrderId));
      await ended;
      expect(streamed()).toEqual(['Pending Review', 'Rejected']);
    },
  );
});
