import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import Ajv from 'ajv/dist/2020.js';
import { parse } from 'yaml';
import { DETAILS, newCustomer, PASSWORD, placeOrder, sendApproval } from '../support/customers.js';
import { httpClient, ok } from '../support/http.js';
import { freePort } from '../support/ports.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const TRACE_ID = '0123456789abcdef0123456789abcdef';
const CALLER_SPAN = '0123456789abcdef';

const spans = [];
const collector = createServer(async (request, response) => {
  const { resourceSpans } = await json(request);
  spans.push(...resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans)));
  response.end('{}');
});

const traced = { OTEL_BSP_SCHEDULE_DELAY: '100' };
beforeAll(async () => {
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  traced.OTEL_EXPORTER_OTLP_ENDPOINT = `http://127.0.0.1:${collector.address().port}`;
});
const stack = useStack({ SANDBOX_FLOW: 'none', SF_EVENTS_ENABLED: 'false' });
afterAll(() => collector.close());

let api, apiMetrics, workerMetrics, customer, order, whileStuck, whenDone;

const scrape = async () => ok(await apiMetrics.get('/metrics')) + ok(await workerMetrics.get('/metrics'));

/** The sum of a metric's samples that have these labels. */
const valueOf = (text, name, labels = {}) =>
  text
    .split('\n')
    .filter((line) => line.startsWith(`${name}{`))
    .filter((line) => Object.entries(labels).every(([label, value]) => line.includes(`${label}="${value}"`)))
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);

async function startWatchedWorker() {
  const port = await freePort();
  await stack.worker.stop('SIGKILL');
  await stack.startWorker({ ...traced, METRICS_PORT: String(port) });
  workerMetrics = httpClient(`http://127.0.0.1:${port}`);
}

// One order, which Freebit refuses once and an operator retries.
beforeAll(async () => {
  const port = await freePort();
  [api] = await Promise.all([
    stack.startApi({ ...traced, METRICS_PORT: String(port) }),
    startWatchedWorker(),
  ]);
  apiMetrics = httpClient(`http://127.0.0.1:${port}`);

  customer = await newCustomer({ api, sandbox: stack.sandbox });
  order = await placeOrder(stack, customer);
  await order.run.untilStage('awaiting-approval');
  await customer.fault({ provider: 'freebit', operation: '/mvno/esim/addAcnt/', fault: 'refuse', times: 1 });
  await stack.sandbox.approve(order.sfOrderId);
  const headers = { traceparent: `00-${TRACE_ID}-${CALLER_SPAN}-01` };
  ok(await sendApproval(stack, order.sfOrderId, { headers }, api));
  await until(async () => valueOf(await scrape(), 'kaitsu_open_runs', { stage: 'needs-operator' }) === 1);
  // Counting takes a second, so that scrape's other figures may be older than its count.
  whileStuck = await scrape();
  await order.run.signal('retry');
  await order.run.untilClosed();
  for (let reads = 0; reads < 2; reads++) ok(await customer.api.get(`/api/orders/${order.sfOrderId}`));
  await api.get('/no/such/path');
  whenDone = await scrape();
}, 180_000);

describe('metrics', () => {
  test('count requests by route, and calls by outcome', () => {
    const requests = (labels) => valueOf(whenDone, 'kaitsu_http_request_duration_seconds_count', labels);
    expect(requests({ method: 'GET', route: '/api/orders/:sfOrderId', status: 200 })).toBe(2);
    expect(requests({ route: 'unmatched', status: 404 })).toBe(1);
    const calls = (labels) => valueOf(whenDone, 'kaitsu_provider_call_duration_seconds_count', labels);
    expect(calls({ provider: 'Freebit', outcome: 'refused' })).toBeGreaterThan(0);
    expect(calls({ provider: 'WHMCS', operation: 'AddOrder', outcome: 'ok' })).toBe(2);
    for (const name of [order.sfOrderId, customer.email, customer.user.id])
      expect(whenDone).not.toContain(name);
  });

  test('follow an order through its stages', async () => {
    const entries = { stage: 'needs-operator', error_code: 'FREEBIT_REFUSED' };
    expect(valueOf(whileStuck, 'kaitsu_stage_entries_total', entries)).toBe(1);
    const fulfilled = (text) =>
      valueOf(text, 'kaitsu_fulfilment_duration_seconds_count', { workflowType: 'orderFulfilment' });
    expect([fulfilled(whileStuck), fulfilled(whenDone)]).toEqual([0, 1]);
    await until(async () => (await scrape()).includes('kaitsu_open_runs{stage="needs-operator"} 0'));
  });

  test('count the open runs however many workers are scraped at once', async () => {
    const port = await freePort();
    const watched = stack.worker;
    const second = await stack.startWorker({ METRICS_PORT: String(port) });
    const workers = [workerMetrics, httpClient(`http://127.0.0.1:${port}`)];
    const scrapes = await Promise.all(
      Array.from({ length: 20 }, (_, index) => workers[index % 2].get('/metrics')),
    );
    await second.stop('SIGKILL');
    stack.worker = watched;
    expect(scrapes.map((reply) => ok(reply).match(/^kaitsu_open_runs\{/gm)?.length)).toEqual(
      Array(20).fill(7),
    );
  });

  test('hold every name and label that the alert rules use', async () => {
    const broken = await stack.temporal.workflow.start('noSuchWorkflow', {
      taskQueue: 'kaitsu',
      workflowId: 'broken',
    });
    await until(async () => (await scrape()).includes('workflow_task_execution_failed'));
    await broken.terminate();

    const lines = (await scrape()).split('\n');
    const { rules } = parse(readFileSync('deploy/alerts.yml', 'utf8')).groups[0];
    for (const { expr } of rules) {
      const grouped = /by \((.+?)\)/.exec(expr)?.[1].split(', ') ?? [];
      const selectors = [...expr.matchAll(/((?:kaitsu|temporal)_\w+)(?:\{(.*?)\})?/g)];
      expect(selectors).not.toEqual([]);
      for (const [, name, matchers = ''] of selectors) {
        const sample = lines.find((line) => line.startsWith(`${name}{`)) ?? `no sample of ${name}`;
        for (const label of [...grouped, ...(matchers.match(/\w+(?=[=!])/g) ?? [])])
          expect(sample).toMatch(new RegExp(`[{,]${label}="`));
        expect(sample).toContain(`${name}{`);
      }
    }
  });

  test('are on a port of their own, which also says that a worker lives', async () => {
    expect((await api.get('/metrics')).status).toBe(404);
    expect(ok(await workerMetrics.get('/health/live'))).toEqual({ status: 'ok' });
  });
});

describe('traces', () => {
  test("lead from the caller's span through the approval to a provider call", async () => {
    const lineage = (span) =>
      span ? [...lineage(spans.find(({ spanId }) => spanId === span.parentSpanId)), span] : [];
    const chain = await until(() => {
      const found = lineage(spans.find(({ name }) => name === 'WHMCS AddOrder'));
      return found.length === 3 && found;
    });
    expect(chain).toMatchObject([
      { name: 'POST /api/orders/:sfOrderId/fulfill', traceId: TRACE_ID, parentSpanId: CALLER_SPAN },
      { name: 'Activity addOrder', traceId: TRACE_ID },
      { name: 'WHMCS AddOrder', traceId: TRACE_ID },
    ]);
  });

  test("name a failure's code, and hold no personal data or secret", async () => {
    await until(() => JSON.stringify(spans).includes('FREEBIT_REFUSED'));
    const text = JSON.stringify(spans);
    expect(text).toContain('WHMCS AddClient');
    const { WHMCS_API_SECRET, FREEBIT_OEM_KEY } = stack.env;
    const { email, eid } = customer;
    for (const secret of [email, eid, PASSWORD, DETAILS.lastName, 'eyJ', WHMCS_API_SECRET, FREEBIT_OEM_KEY])
      expect(text).not.toContain(secret);
  });
});

describe('the API document', () => {
  let document, operations;
  beforeAll(async () => {
    document = ok(await api.get('/openapi.json'));
    operations = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
    );
  });

  function departures({ responses }, { status, body }) {
    if (!responses[status]) return [`status ${status}`];
    const ajv = new Ajv({ strict: false, validateFormats: false });
    const schema = responses[status].content?.['application/json']?.schema ?? {};
    ajv.validate({ ...schema, components: document.components }, body);
    return ajv.errors ?? [];
  }

  test('describes the reply to each of its own examples, none of which fails validation', async () => {
    const { services } = await customer.holdings();
    // The stream never ends, and the other two end the session.
    const tried = operations.filter(({ path }) => !/\/(events|logout|change-password)$/.test(path));
    expect(tried.length).toBeGreaterThan(50);
    for (const operation of tried) {
      const { method, path, requestBody } = operation;
      const url = path.replace('{sfOrderId}', order.sfOrderId).replace('{id}', services[0].id);
      const query = path.endsWith('top-up-price') ? '?quotaMb=1024' : '';
      const reply = await customer.api[method](url + query, requestBody?.content['application/json'].example);
      expect([path, departures(operation, reply), reply.body.fields]).toEqual([path, [], undefined]);
      expect([path, reply.status]).not.toEqual([path, 500]);
    }
  }, 120_000);

  test('allows the blanks that a form sends for an optional field', () => {
    const { schema, example } =
      document.paths['/api/me/address'].patch.requestBody.content['application/json'];
    const accepts = new Ajv({ strict: false }).compile(schema);
    expect(accepts({ ...example, address2: '', country: null })).toBe(true);
    expect(accepts({ ...example, city: null })).toBe(false);
  });

  test('says who may call each route', async () => {
    for (const { method, path } of operations.filter(({ security }) => security.length > 0))
      expect([path, (await api[method](path)).status]).toEqual([path, 401]);
    expect(document.paths['/api/orders'].post).toMatchObject({
      security: [{ bearer: [] }, { cookie: [], csrf: [] }],
      parameters: [{ $ref: '#/components/parameters/IdempotencyKey' }],
    });
  });

  test('is shown by a page that loads only its own files', async () => {
    const { body, headers } = await api.get('/docs');
    expect(headers.get('content-security-policy')).toContain("default-src 'self'");
    const files = [...body.matchAll(/(?:src|href)="(.+?)"/g)].map(([, file]) => file);
    expect(files).toHaveLength(4);
    for (const file of files) expect([file, (await api.get(file)).status]).toEqual([file, 200]);
    expect((await api.get('/docs/package.json')).status).toBe(404);
  });

  test('is right that an unlisted method gets 404', async () => {
    expect(await api.delete('/api/orders')).toMatchObject({ status: 404, body: { code: 'NOT_FOUND' } });
  });
});

test('a forwarded address is not believed while TRUST_PROXY is unset', async () => {
  const headers = { 'x-forwarded-for': '203.0.113.7', 'x-request-id': 'forwarded' };
  ok(await sendApproval(stack, order.sfOrderId, { headers }));
  expect(await stack.db.auditEvent.findMany({ where: { requestId: 'forwarded' } })).toMatchObject([
    { ip: '127.0.0.1' },
  ]);
});
