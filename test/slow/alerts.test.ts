import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { kaitsu } from '../support/command.js';
import { completeAccount, GET_STARTED, mailedCode, newPerson, verifyEmail } from '../support/customers.js';
import { seedSubscriber } from '../support/lines.js';
import { APPROVALS_BY_HAND, NEW_ESIM, ordersOn } from '../support/orders.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

// Each test has a cause of its own, by which it finds its alerts.
const received = [];
let refusesOnce;
const webhook = createServer(async (request, response) => {
  const alert = await json(request);
  const isRefused = refusesOnce && alert.text.includes(refusesOnce);
  if (isRefused) refusesOnce = undefined;
  else received.push(alert);
  response.writeHead(isRefused ? 502 : 204).end();
});
const settings = { ...APPROVALS_BY_HAND };
beforeAll(async () => {
  await once(webhook.listen(0, '127.0.0.1'), 'listening');
  Object.assign(settings, { SECURITY_ALERT_WEBHOOK: `http://127.0.0.1:${webhook.address().port}` });
});
const stack = useStack(settings);
afterAll(() => webhook.close().closeAllConnections());
const { approved } = ordersOn(stack);

const alertsWith = (text) => received.filter((alert) => alert.text.includes(text));
const untilAlerts = (text, count = 1) => until(() => alertsWith(text).length >= count && alertsWith(text));
const times = (count, make) => Promise.all(Array.from({ length: count }, make));

/** Whether the ledger shows that this many runs have put their alert forward, sent or not. */
const haveRaised = async (prefix, count) =>
  (await stack.db.write.count({
    where: { key: { contains: prefix, startsWith: 'alert.' }, state: 'done' },
  })) >= count;

test.concurrent(
  'orders that one cause has stopped raise one alert, and one command retries them',
  async () => {
    const faults = [{ ...NEW_ESIM, fault: 'refuse', times: 1 }];
    const orders = await times(4, () => approved({ faults }));
    for (const { sfOrderId } of orders) await until(() => haveRaised(`order-${sfOrderId}`, 1));
    const [alert, ...more] = alertsWith('kaitsu retry FREEBIT_REFUSED');
    expect(more).toEqual([]);
    expect(alert).toEqual({ id: expect.any(String), event: 'needs-operator', text: expect.any(String) });

    const [toRun, toList] = alert.text.match(/http\S+/g);
    const workflows = `${stack.env.TEMPORAL_UI_URL}/namespaces/${stack.env.TEMPORAL_NAMESPACE}/workflows`;
    expect(orders.map(({ sfOrderId }) => `${workflows}/order-${sfOrderId}`)).toContain(toRun);
    const query = new URL(toList).searchParams.get('query');
    const waiting = async () => (await stack.temporal.workflow.count(query)).count;
    await until(async () => (await waiting()) === 4);
    await orders.pop().run.handle.terminate();
    await until(async () => (await waiting()) === 3);

    const command = kaitsu(['retry', 'freebit-refused'], stack.env);
    expect([await command.ended, command.output]).toEqual([0, expect.stringContaining('to 3 runs')]);
    for (const { run } of orders) expect(await run.untilClosed()).toMatchObject({ stage: 'done' });

    // Nobody is looking at the list any more, so the same cause is news again.
    const { sfOrderId } = await approved({ faults });
    expect((await untilAlerts('kaitsu retry FREEBIT_REFUSED', 2))[1].text).toContain(sfOrderId);
  },
);

test.concurrent('retry names a word that is no error code', async () => {
  const command = kaitsu(['retry', 'everything'], stack.env);
  expect([await command.ended, command.output]).toEqual([1, expect.stringContaining('not an error code')]);
});

test.concurrent('refused signups raise one alert for each cause, with nothing personal in it', async () => {
  const messages = ['Client 17 is barred', 'Client 18 is barred', 'A hook said no'];
  await times(3, async (_, index) => {
    const person = newPerson(stack);
    const { sessionToken } = await verifyEmail(person);
    const message = `${messages[index]} ${person.email}`;
    await person.fault({ provider: 'whmcs', operation: 'AddClient', fault: 'refuse', message });
    const { body } = await completeAccount(person, sessionToken);
    expect(body).toMatchObject({
      code: 'WHMCS_REFUSED',
      message: expect.not.stringMatching(/check|details/),
    });
  });
  await until(() => haveRaised('alert.signup-', 3));
  const alerts = alertsWith('WHMCS AddClient');
  expect(alerts).toMatchObject([{ event: 'refused' }, { event: 'refused' }]);
  expect(JSON.stringify(alerts)).not.toContain('@example.jp');
});

test.concurrent(
  'a refused look-up in an update is told to staff, and is an outage to the customer',
  async () => {
    const person = newPerson(stack);
    const code = await mailedCode(person);
    await person.fault({ provider: 'whmcs', fault: 'refuse', message: 'Look-ups are switched off' });
    const { body } = await person.api.post(`${GET_STARTED}/verify-code`, { email: person.email, code });
    expect(body).toMatchObject({ errorCategory: 'TRANSIENT' });
    expect(await untilAlerts('(verification)')).toMatchObject([{ event: 'refused' }]);
  },
);

test.concurrent.each([
  ['refuse', 'GetInvoices', '/api/billing/invoices', 'refused'],
  ['403', 'GetClientsProducts', '/api/subscriptions', 'misconfigured'],
])('reads that meet %s at %s raise one alert', async (fault, operation, path, event) => {
  const customers = await times(3, () => seedCustomer(stack));
  for (const customer of customers) await customer.fault({ provider: 'whmcs', operation, fault });
  for (const { status } of await Promise.all(customers.map(({ api }) => api.get(path))))
    expect(status).toBe(503);
  await untilAlerts(operation);
  await customers[0].api.get(path);
  expect(alertsWith(operation)).toMatchObject([{ event }]);
});

test.concurrent('an alert that could not be sent does not silence its cause', async () => {
  refusesOnce = 'GetPayMethods';
  const customer = await seedCustomer(stack);
  await customer.fault({
    provider: 'whmcs',
    operation: 'GetPayMethods',
    fault: 'refuse',
    message: 'No vault',
  });
  await until(
    async () => (await customer.api.get('/api/billing/payment-methods'), alertsWith('GetPayMethods')[0]),
  );
  expect(refusesOnce).toBeUndefined();
});

test.concurrent(
  'a background step that Salesforce refuses is told to staff, while it keeps trying',
  async () => {
    const person = newPerson(stack);
    const { sessionToken } = await verifyEmail(person);
    const code = 'FIELD_CUSTOM_VALIDATION_EXCEPTION';
    await person.fault({ provider: 'salesforce', operation: 'update Account', fault: 'refuse', code });
    expect((await completeAccount(person, sessionToken)).status).toBe(200);
    expect(await untilAlerts(code)).toMatchObject([{ event: 'misconfigured' }]);
  },
);

test.concurrent('a line change that Freebit refuses is told to staff', async () => {
  const subscriber = await seedSubscriber(stack);
  await subscriber.fault({ provider: 'freebit', operation: '/master/addSpec/', fault: 'refuse', code: 904 });
  const { ended, operationId } = await subscriber.ask('top-up', { quotaMb: 1024 });
  expect(await ended()).toMatchObject({ status: 'failed' });
  expect(await untilAlerts('addSpec')).toMatchObject([
    { event: 'refused', text: expect.stringContaining(operationId) },
  ]);
});
