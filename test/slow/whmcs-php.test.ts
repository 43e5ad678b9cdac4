import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { newCustomer } from '../support/customers.js';
import { ok } from '../support/http.js';
import { freePort } from '../support/ports.js';
import { useStack } from '../support/stack.js';

const SHIPPED = new URL('../../integrations/whmcs', import.meta.url);
const STAND_IN = fileURLToPath(new URL('whmcs-stand-in.php', import.meta.url));
const PHP_OPTIONS = ['error_reporting=-1', 'display_errors=stdout', 'date.timezone=Asia/Tokyo'];

const stack = useStack();
let customer, clientId, root, relay, posts, failures;

/** Passes each post on to the API, noting its reply and what WHMCS showed of the service on arrival. */
async function forward(request, response) {
  const raw = await text(request);
  const { timestamp, nonce, ...event } = JSON.parse(raw);
  const service = (await customer.holdings()).services.find(({ id }) => id === event.serviceId);
  const signature = { 'x-whmcs-signature': request.headers['x-whmcs-signature'] };
  const status = failures.shift() ?? (await stack.api.post(request.url, raw, signature)).status;
  posts.push({ event, timestamp, nonce, status, serviceStatus: service?.status });
  response.writeHead(status).end();
}

beforeAll(async () => {
  customer = await newCustomer(stack);
  clientId = (await customer.holdings()).clients[0].id;
  root = mkdtempSync(join(tmpdir(), 'kaitsu-whmcs-'));
  cpSync(SHIPPED, root, { recursive: true });
  await once((relay = createServer(forward)).listen(0, '127.0.0.1'), 'listening');
});

afterAll(() => {
  relay?.close();
  if (root) rmSync(root, { recursive: true });
});

const settingsPath = () => join(root, 'modules/servers/kaitsu/settings.php');

function configure({
  url = `http://127.0.0.1:${relay.address().port}/`,
  secret = stack.env.WHMCS_WEBHOOK_SECRET,
} = {}) {
  writeFileSync(settingsPath(), `<?php return ['url' => '${url}', 'secret' => '${secret}'];`);
}

beforeEach(() => {
  [posts, failures] = [[], []];
  configure();
});

/** Plays one WHMCS request, and returns the lines that it printed, any PHP warning included. */
async function whmcs(...steps) {
  const { WHMCS_API_URL: url, WHMCS_API_KEY: identifier, WHMCS_API_SECRET: secret } = stack.env;
  const request = JSON.stringify({ root, steps, api: { url, credentials: { identifier, secret } } });
  const options = PHP_OPTIONS.flatMap((option) => ['-d', option]);
  // With no other environment, curl finds no proxy to use.
  const { stdout } = await promisify(execFile)('php', [...options, STAND_IN, request], {
    env: { PATH: process.env.PATH },
  });
  return stdout.split('\n').filter(Boolean);
}

const create = async (kind, values) => ok(await stack.sandbox.http.post(`/sandbox/whmcs/${kind}`, values)).id;
const save = (path, changes) => ({ save: `${stack.sandbox.http.url}/sandbox/whmcs/${path}`, changes });
const newService = (status) =>
  create('services', { clientid: clientId, sku: 'VPN-REMOTE-ACCESS-USA-SF', status });
const paramsOf = (serviceId) => ({
  userid: String(clientId),
  serviceid: String(serviceId),
  password: 'private',
});
const clientEdit = () => ({ hook: 'ClientEdit', vars: { userid: clientId, firstname: '花子' } });
const accepted = () => posts.filter(({ status }) => status === 200).map(({ event }) => event);

describe('the hook file', () => {
  test('shows an edit to a client in the portal, in spite of the cache', async () => {
    configure({ url: stack.api.url });
    const city = async () => ok(await customer.api.get('/api/me')).address.city;
    const before = await city();
    await whmcs(save(`clients/${clientId}`, { city: '港区' }));
    expect(await city()).toBe(before);

    expect(await whmcs(clientEdit())).toEqual([]);
    expect(await city()).toBe('港区');
  });

  test("names an invoice's client", async () => {
    const invoiceId = await create('invoices', { userid: clientId });
    const events = ['InvoiceCreated', 'InvoicePaid', 'InvoiceCancelled', 'InvoiceRefunded'];
    expect(await whmcs(...events.map((hook) => ({ hook, vars: { invoiceid: String(invoiceId) } })))).toEqual(
      [],
    );
    expect(accepted()).toEqual(events.map((event) => ({ event, clientId, invoiceId })));
  });

  test("strips Kaitsu's keys from a new invoice, and changes nothing else", async () => {
    const period = ' (01/07/2031 - 31/07/2031)';
    const line = (description) => ({ description, amount: 1500, type: 'Hosting', relid: 7, taxed: true });
    const lines = (order, option) => [
      line(`Data & Voice${order}${period}`),
      { ...line(`留守番電話${option}`), taxed: false },
      line('Hosting - example.invalid'),
    ];
    const invoiceid = await create('invoices', {
      userid: clientId,
      items: lines(' - order-801kt0000000001iaa-g2.invalid', ' - line-7-0123456789abcdef.invalid'),
    });
    const stored = async () => (await customer.holdings()).invoices.find(({ id }) => id === invoiceid);
    const { total } = await stored();
    expect(await whmcs({ hook: 'InvoiceCreation', vars: { invoiceid } })).toEqual([]);
    expect(await stored()).toMatchObject({ total, items: lines('', '') });
  });

  test('reports a deleted service, and a closed, deleted or merged client', async () => {
    const steps = [
      { hook: 'ServiceDelete', vars: { clientId: '901', serviceid: '77' } },
      { hook: 'ClientClose', vars: { userid: '902' } },
      { hook: 'PreDeleteClient', vars: { userid: '903' } },
      { hook: 'AfterClientMerge', vars: { fromUserID: '904', toUserID: '905' } },
    ];
    expect(await whmcs(...steps)).toEqual([]);
    expect(accepted()).toEqual([
      { event: 'ServiceDeleted', clientId: 901, serviceId: 77 },
      { event: 'ClientClosed', clientId: 902 },
      { event: 'ClientDeleted', clientId: 903 },
      { event: 'ClientMerged', clientId: 904 },
      { event: 'ClientMerged', clientId: 905 },
    ]);
  });

  test('logs an invoice that it cannot read', async () => {
    expect(await whmcs({ hook: 'InvoicePaid', vars: { invoiceid: 999_999 } })).toEqual([
      'Kaitsu was not told of InvoicePaid for invoice 999999: Invoice ID Not Found',
    ]);
    expect(posts).toEqual([]);
  });

  test.each([
    ['Active', ['ServiceActivated']],
    ['Suspended', ['ServiceSuspended']],
    ['Cancelled', ['ServiceTerminated']],
    ['Pending', ['ServiceEdited']],
    ['Fraud', ['ServiceEdited']],
    ['Completed', ['ServiceEdited']],
  ])('reports a service that staff saved as %s', async (status, events) => {
    const serviceId = await newService(status);
    expect(await whmcs({ hook: 'ServiceEdit', vars: { userid: clientId, serviceid: serviceId } })).toEqual(
      [],
    );
    expect(accepted()).toEqual(events.map((event) => ({ event, clientId, serviceId })));
  });
});

describe.each([
  ['Create', 'Pending', 'Active', 'ServiceActivated'],
  ['Suspend', 'Active', 'Suspended', 'ServiceSuspended'],
  ['Unsuspend', 'Suspended', 'Active', 'ServiceUnsuspended'],
  ['Terminate', 'Active', 'Terminated', 'ServiceTerminated'],
])('%s', (command, from, to, event) => {
  test.each([
    ["Kaitsu's module", true, false],
    ['another module', false, true],
    ["Kaitsu's module and the hook", true, true],
  ])('by %s is posted once, after the status is saved', async (_, byModule, byHook) => {
    const serviceId = await newService(from);
    const params = paramsOf(serviceId);
    const steps = [
      byModule && { module: `${command}Account`, params },
      save(`services/${serviceId}`, { status: to }),
      byHook && { hook: `AfterModule${command}`, vars: { params } },
    ];
    expect(await whmcs(...steps.filter(Boolean))).toEqual(byModule ? ['success'] : []);
    expect(posts).toMatchObject([{ serviceStatus: to }]);
    expect(accepted()).toEqual([{ event, clientId, serviceId }]);
  });
});

describe('when Kaitsu does not take an event', () => {
  const suspend = (serviceId) => ({ module: 'SuspendAccount', params: paramsOf(serviceId) });
  const logged = (pattern) => expect.stringMatching(new RegExp(`^Kaitsu was not told of .*${pattern}`));

  test('a 503 is tried again with a new nonce', async () => {
    failures = [503];
    expect(await whmcs(clientEdit())).toEqual([]);
    expect(posts.map(({ status }) => status)).toEqual([503, 200]);
    expect(posts[0].nonce).not.toBe(posts[1].nonce);
  });

  test('an outage costs two tries in all, and each event is logged', async () => {
    failures = [503, 503];
    expect(await whmcs(suspend(1), suspend(2))).toEqual([
      'success',
      'success',
      logged(':1}: HTTP 503'),
      logged(':2}: HTTP 503'),
    ]);
    expect(posts).toHaveLength(2);
  });

  test('a wrong secret is refused and logged', async () => {
    configure({ secret: 'not-the-secret' });
    expect(await whmcs(suspend(1))).toEqual(['success', logged('HTTP 401')]);
    expect(posts).toHaveLength(1);
  });

  test('a closed port does not fail the command', async () => {
    configure({ url: `http://127.0.0.1:${await freePort()}` });
    expect(await whmcs(suspend(1))).toEqual(['success', logged('connect')]);
  });

  test('missing settings are named in the log', async () => {
    rmSync(settingsPath());
    expect(await whmcs(suspend(1))).toEqual(['success', logged('settings.php needs a url and a secret')]);
  });
});
