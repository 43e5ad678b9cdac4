import { esimCart, newCustomer, placeOrder, sendApproval, VPN_CART } from './support/customers.js';
import { ok, settled } from './support/http.js';
import { useStack } from './support/stack.js';
import { until } from './support/until.js';

const stack = useStack({ SANDBOX_PROFILE: 'strict' });

const statuses = (records) => records.map(({ status }) => status);
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

async function expectOneOfEach(customer) {
  const held = await customer.holdings();
  expect(held.accounts).toHaveLength(1);
  expect(held.clients).toHaveLength(1);
  expect(held.sfOrders).toMatchObject([
    { Activation_Status__c: 'Activated', Activation_Error_Code__c: null },
  ]);
  expect(statuses(held.orders)).toEqual(['Active']);
  expect(held.invoices).toHaveLength(1);
  expect(held.lines).toHaveLength(1);
  return held;
}

describe('from signup to an activated order', () => {
  test('an eSIM order ends as one Account, one client, one Active order and one line', async () => {
    const customer = await newCustomer(stack);
    const { sfOrderId, run } = await placeOrder(stack, customer);
    await run.untilStage('awaiting-approval');
    const callsBefore = (await customer.calls()).length;
    await stack.sandbox.approve(sfOrderId);
    expect(await run.untilClosed()).toEqual({ status: 'COMPLETED', stage: 'done' });

    const reads = (await customer.calls())
      .slice(callsBefore)
      .filter(({ provider, writes }) => provider === 'whmcs' && !writes);
    // The invoice: to check it, and before and after its charge. The services: to check, to note the line, to settle.
    expect(reads.map(({ operation }) => operation).sort()).toEqual([
      'GetClientsDetails',
      ...Array(3).fill('GetClientsProducts'),
      ...Array(3).fill('GetInvoice'),
      'GetPayMethods',
    ]);

    const { accounts, sfOrders, sfItems, orders, services, invoices, lines } =
      await expectOneOfEach(customer);
    expect(accounts[0]).toMatchObject({ Portal_Status__c: 'Active', Portal_Source__c: 'New Signup' });
    expect(sfOrders[0]).toMatchObject({
      WHMCS_Order_ID__c: String(orders[0].id),
      ESIM_ICCID__c: lines[0].iccid.slice(-4).padStart(lines[0].iccid.length, '*'),
      BillingState: 'Tokyo',
      BillingPostalCode: '100-0001',
      Attempt_Count__c: 1,
    });
    expect(sfItems.map((item) => Number(item.WHMCS_Service_ID__c))).toEqual(services.map(({ id }) => id));
    expect(invoices[0].total).toBe(sfItems.reduce((sum, item) => sum + item.UnitPrice, 0));
    expect(services[0].notes).toContain(lines[0].account);
    expect(services[0].notes).not.toContain(customer.eid);

    expect(ok(await customer.api.get(`/api/orders/${sfOrderId.slice(0, 15)}`))).toMatchObject({
      sfOrderId,
      activationStatus: 'Activated',
      whmcsOrderId: orders[0].id,
      invoiceId: invoices[0].id,
      createdAt: new Date(sfOrders[0].CreatedDate).toISOString(),
      monthlyTotal: 4500,
      oneTimeTotal: 3000,
      configurations: {
        activationType: 'Immediate',
        simType: 'eSIM',
        eid: customer.eid.slice(-4).padStart(32, '*'),
      },
      items: [{ sku: 'SIM-DATA-VOICE-50GB' }, { sku: 'SIM-ACTIVATION-FEE' }],
    });
    const { subscriptions } = ok(await customer.api.get('/api/subscriptions'));
    expect(subscriptions.map(({ msisdn }) => msisdn)).toEqual([lines[0].account, undefined]);
    const { plans } = ok(await customer.api.get(`/api/subscriptions/${services[0].id}/sim/plans`));
    expect(plans.map(({ planCode, price }) => [planCode, price])).toEqual([
      ['PASI_5G', 1500],
      ['PASI_10G', 2100],
      ['PASI_25G', 3200],
    ]);
    const { items } = ok(await customer.api.get(`/api/billing/invoices/${invoices[0].id}`));
    expect([invoices[0].items[1].description, items[1].description]).toEqual([
      expect.stringMatching(/\.invalid$/),
      'SIM activation fee',
    ]);
    const mail = await customer.mail();
    expect(mail.find(({ subject }) => subject.includes('activated')).text).toContain(
      `number ${invoices[0].id}`,
    );
    expect(mail.find(({ subject }) => subject.includes('eSIM')).cc).toContain(stack.env.MAIL_SUPPORT_CC);
  });

  test('twelve parallel submissions and twelve parallel approvals make one of each', async () => {
    const customer = await newCustomer(stack);
    const replies = await times(12, () =>
      settled(() => customer.api.post('/api/orders', esimCart(customer))),
    );
    expect(new Set(statuses(replies))).toEqual(new Set([201]));
    const [sfOrderId, ...others] = new Set(replies.map(({ body }) => body.sfOrderId));
    expect(others).toEqual([]);

    await stack.sandbox.approve(sfOrderId);
    for (const { status, body } of await times(12, () => sendApproval(stack, sfOrderId))) {
      expect([status, body]).toEqual([200, { accepted: true, workflowId: `order-${sfOrderId}` }]);
    }
    await stack.run(`order-${sfOrderId}`).untilClosed();
    await expectOneOfEach(customer);
  });

  test("Freebit's refusal cancels the order and its invoice, and retry then activates it", async () => {
    const customer = await newCustomer(stack);
    await customer.fault({
      provider: 'freebit',
      operation: '/mvno/esim/addAcnt/',
      fault: 'refuse',
      times: 1,
    });
    const { sfOrderId, run } = await placeOrder(stack, customer);
    await stack.sandbox.approve(sfOrderId);
    expect(await run.untilStage('needs-operator')).toMatchObject({ errorCode: 'FREEBIT_REFUSED' });

    const undone = await customer.holdings();
    expect([statuses(undone.orders), statuses(undone.invoices), undone.lines]).toEqual([
      ['Cancelled'],
      ['Cancelled'],
      [],
    ]);
    expect(undone.sfOrders[0]).toMatchObject({
      Activation_Status__c: 'Failed',
      Activation_Error_Code__c: 'FREEBIT_REFUSED',
      Activation_Error_Message__c: expect.stringContaining('356'),
    });
    expect(await run.details()).toContain('send the signal `retry`');

    expect(ok(await customer.api.get(`/api/orders/${sfOrderId}`)).errorMessage).toContain('Our staff');

    await run.signal('retry');
    await run.untilClosed();
    const held = await customer.holdings();
    expect([statuses(held.orders), statuses(held.invoices)]).toEqual([
      ['Cancelled', 'Active'],
      ['Cancelled', 'Paid'],
    ]);
    const { subscriptions } = ok(await customer.api.get('/api/subscriptions'));
    const { invoices } = ok(await customer.api.get('/api/billing/invoices'));
    expect([statuses(subscriptions), statuses(invoices)]).toEqual([['Active', 'Active'], ['Paid']]);
    expect(ok(await customer.api.get(`/api/orders/${sfOrderId}`)).invoiceId).toBe(invoices[0].id);
    expect(held.lines).toHaveLength(1);
    expect(held.sfOrders[0]).toMatchObject({
      Activation_Status__c: 'Activated',
      Activation_Error_Message__c: null,
      Attempt_Count__c: 2,
    });
  });

  test('a worker killed after AddOrder is replaced, and the order finishes with no duplicate', async () => {
    const customer = await newCustomer(stack);
    await customer.fault({ provider: 'whmcs', operation: 'AddOrder', fault: 'apply-then-stall', times: 1 });
    const { sfOrderId, run } = await placeOrder(stack, customer);
    await stack.sandbox.approve(sfOrderId);
    await until(async () => (await customer.holdings()).orders.length === 1);
    await stack.worker.stop('SIGKILL');
    await stack.startWorker();
    await run.untilClosed();
    await expectOneOfEach(customer);
  });

  test('an Internet order brings its required products, and is billed without a line', async () => {
    const customer = await newCustomer(stack);
    const cart = { orderType: 'Internet', skus: ['INTERNET-SILVER-HOME-1G', 'INTERNET-ADDON-HOME-PHONE'] };
    expect((await customer.api.post('/api/orders', cart)).body.code).toBe('NOT_ELIGIBLE');
    const [account] = (await customer.holdings()).accounts;
    await stack.sandbox.edit('Account', account.Id, { Internet_Eligibility__c: 'Home 1G' });

    const replies = await times(4, (index) =>
      settled(() => customer.api.post('/api/orders', cart, { 'idempotency-key': `k${index}` })),
    );
    expect(replies.map(({ body }) => body.code).sort()).toEqual([
      ...Array(3).fill('INTERNET_ALREADY_ORDERED'),
      undefined,
    ]);
    const { sfOrderId } = replies.find(({ status }) => status === 201).body;
    await stack.sandbox.approve(sfOrderId);
    await stack.run(`order-${sfOrderId}`).untilClosed();

    const { items } = ok(await customer.api.get(`/api/orders/${sfOrderId}`));
    expect(items.map(({ sku }) => sku)).toEqual([...cart.skus, 'INTERNET-ADDON-HIKARI-DENWA-INSTALL']);
    expect(statuses((await customer.holdings()).services)).toEqual(['Active', 'Active', 'Active']);
    const again = await customer.api.post('/api/orders', cart, { 'idempotency-key': 'later' });
    expect([again.status, again.body.code]).toEqual([409, 'INTERNET_ALREADY_ORDERED']);
  });
});

describe('placing an order', () => {
  let customer;
  beforeAll(async () => (customer = await newCustomer(stack)));

  test.each([
    [{ orderType: 'VPN', skus: ["x' OR Name != '"] }, 422, 'UNKNOWN_SKU'],
    [{ orderType: 'VPN', skus: ['SIM-DATA-ONLY-5GB'] }, 422, 'INVALID_CART'],
    [{ orderType: 'VPN', skus: ['VPN-ACTIVATION-FEE'] }, 422, 'INVALID_CART'],
    [
      {
        orderType: 'Internet',
        skus: ['INTERNET-SILVER-HOME-1G', 'INTERNET-INSTALL-SINGLE', 'INTERNET-INSTALL-12M'],
      },
      422,
      'INVALID_CART',
    ],
    [
      { orderType: 'SIM', skus: ['SIM-DATA-VOICE-50GB-FAMILY'], configurations: { simType: 'Physical SIM' } },
      409,
      'NOT_ELIGIBLE',
    ],
  ])('refuses %j', async (cart, status, code) => {
    const reply = await customer.api.post('/api/orders', cart);
    expect([reply.status, reply.body.code, reply.body.errorCategory]).toEqual([status, code, 'PERMANENT']);
    expect((await customer.holdings()).sfOrders).toEqual([]);
  });

  test('names the field of bad input, before any provider is called', async () => {
    const api = customer.api.with({ 'x-request-id': 'bad-input' });
    const reply = await api.post('/api/orders', esimCart({ eid: '89001012012341234012345678901225' }));
    expect([reply.status, reply.body]).toEqual([
      400,
      {
        success: false,
        errorCategory: 'PERMANENT',
        code: 'VALIDATION_FAILED',
        message: expect.any(String),
        fields: { 'configurations.eid': expect.stringContaining('check digits') },
        requestId: 'bad-input',
      },
    ]);
    expect((await api.post('/api/orders', '{"orderType"')).body.fields).toEqual({
      body: expect.stringContaining('JSON'),
    });
    expect((await api.post('/api/orders', { notes: 'x'.repeat(110_000) })).status).toBe(413);
    expect(await stack.sandbox.calls('bad-input')).toEqual([]);
  });

  test('needs a pay method, and does not remember that refusal', async () => {
    const customer = await newCustomer(stack);
    const key = { 'idempotency-key': 'card' };
    await stack.sandbox.removeCard(customer.email);
    expect(ok(await customer.api.get('/api/billing/payment-methods/summary'))).toEqual({
      hasPaymentMethod: false,
    });
    expect((await customer.api.post('/api/orders', VPN_CART, key)).body.code).toBe('PAYMENT_METHOD_MISSING');

    await stack.sandbox.addCard(customer.email);
    const first = ok(await customer.api.post('/api/orders', VPN_CART, key));
    expect(ok(await customer.api.post('/api/orders', VPN_CART, key))).toEqual(first);
    const other = await customer.api.post('/api/orders', { ...VPN_CART, notes: 'Another' }, key);
    expect([other.status, other.body.code]).toEqual([422, 'IDEMPOTENCY_KEY_REUSED']);
    expect((await customer.holdings()).sfOrders).toHaveLength(1);
  });
});

describe('the signed approval', () => {
  let customer, order;
  beforeAll(async () => {
    customer = await newCustomer(stack);
    order = await placeOrder(stack, customer, VPN_CART);
  });

  test.each([
    ['another secret', { secret: 'wrong' }],
    ['a stale time', { timestamp: new Date(Date.now() - 6 * 60_000).toISOString() }],
    ['another nonce in the header', { headers: { 'x-sf-nonce': 'other' } }],
    ['another time in the header', { headers: { 'x-sf-timestamp': '2026-01-01T00:00:00Z' } }],
    ['another order in the path', { pathId: '801Kt0000009999' }],
  ])('is refused with %s', async (_, changes) => {
    expect((await sendApproval(stack, order.sfOrderId, changes)).status).toBe(401);
  });

  test('works once for a nonce, and is only a hint', async () => {
    const reads = async () =>
      (await customer.calls()).filter(({ operation }) => operation === 'query Order').length;
    expect((await sendApproval(stack, order.sfOrderId.slice(0, 15), { nonce: 'n1' })).body.workflowId).toBe(
      `order-${order.sfOrderId}`,
    );
    expect((await sendApproval(stack, order.sfOrderId, { nonce: 'n1' })).status).toBe(401);
    await until(async () => (await reads()) === 1);
    await order.run.untilStage('awaiting-approval');
    expect((await customer.holdings()).orders).toEqual([]);
  });

  test('raises an alert when signatures keep failing', async () => {
    await times(5, () => sendApproval(stack, order.sfOrderId, { secret: 'wrong' }));
    const alerts = async () =>
      (await stack.sandbox.mail(stack.env.MAIL_SUPPORT_CC)).filter(({ subject }) =>
        subject.includes('bad-signatures'),
      );
    expect(await until(async () => (await alerts()).length)).toBe(1);
  });
});
