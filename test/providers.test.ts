import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { z } from 'zod';
import { longSalesforceId } from '../dist/domain/ids.js';
import { FreebitApi } from '../dist/providers/freebit/api.js';
import { RESULT_CODES } from '../dist/providers/freebit/unconfirmed.js';
import { createMailer } from '../dist/providers/mail/index.js';
import { fieldMap } from '../dist/providers/salesforce/field-map.js';
import { createSalesforce } from '../dist/providers/salesforce/index.js';
import { phpArray } from '../dist/providers/whmcs/api.js';
import { createWhmcs } from '../dist/providers/whmcs/index.js';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const PATIENT_MS = 30_000;
const SECRET = 's3cret/+key';

const closers = [];
afterAll(() => Promise.all(closers.map((close) => close())));

const send = (status, type, body) => (response) =>
  response.writeHead(status, { 'content-type': type }).end(body);
const json = (body, status = 200) => send(status, 'application/json', JSON.stringify(body));
const page = (status) => send(status, 'text/html', '<html><body>Down for maintenance</body></html>');
const halfBody = (response, then?) =>
  response.writeHead(200, { 'content-type': 'application/json', 'content-length': 99 }).write('{"a":', then);

/** A loopback server. `answer` gets each request and how many came before, and returns how to reply. */
async function serve(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    requests.push({ url, headers, form: new URLSearchParams(await text(request)) });
    response.setHeader('connection', 'close');
    answer(requests.at(-1), requests.length - 1)(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  closers.push(close);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, close };
}

const faultOf = (call) =>
  call.then(
    () => 'no failure',
    (error) => error.fault ?? error,
  );

// Each of these gives a client that has signed in, and the server that gets its other calls.

async function whmcs(answer) {
  const server = await serve(answer);
  const settings = { url: server.url, identifier: 'the-identifier', secret: SECRET, timeoutMs: PATIENT_MS };
  const client = createWhmcs(settings);
  const [read, write] = [() => client.listPayMethods(1), () => client.acceptOrder(1)];
  return { ...server, settings, client, read, write };
}

async function salesforce(answer) {
  const server = await serve(answer);
  const login = await serve((_, earlier) =>
    json({ access_token: `${SECRET}${earlier}`, instance_url: server.url, id: `${server.url}/id/00D/005` }),
  );
  const settings = {
    loginUrl: login.url,
    audience: 'audience',
    clientId: 'client',
    username: 'user',
    privateKey,
    fields: fieldMap.parse({}),
    timeoutMs: PATIENT_MS,
  };
  const client = createSalesforce(settings);
  await client.api.session.get();
  const [read, write] = [() => client.findCaseId('key'), () => client.markNotStarted('801000000000001AAA')];
  return { ...server, settings, client, read, write, signIns: login.requests };
}

async function freebit(answer) {
  const [signIns, requests] = [[], []];
  const server = await serve((request) =>
    request.url === '/authOem/'
      ? json({ resultCode: '100', authKey: `auth-key-${signIns.push(request)}` })
      : answer(request, requests.push(request) - 1),
  );
  const settings = { url: server.url, oemId: 'oem', oemKey: SECRET, timeoutMs: PATIENT_MS };
  const api = new FreebitApi(settings);
  await api.signIn();
  const [read, write] = [
    () => api.read('/read/', {}, z.unknown()),
    () => api.write('/write/', {}, z.unknown()),
  ];
  return { ...server, settings, read, write, requests, signIns };
}

/** The kinds of fault that a read and then a write end in. */
const kindsOf = async ({ read, write }) => [(await faultOf(read())).kind, (await faultOf(write())).kind];

const UNANSWERED = ['passing', 'unknown'];
const both = (kind) => [kind, kind];

describe.each([
  ['WHMCS', whmcs],
  ['Salesforce', salesforce],
  ['Freebit', freebit],
])('the %s client', (_, connect) => {
  test.each([
    ['a 403 page', page(403), both('misconfigured')],
    ['a 404 page', page(404), both('misconfigured')],
    ['a 429 page', page(429), both('passing')],
    ['a 502 page', page(502), UNANSWERED],
    ['a 503 page', page(503), UNANSWERED],
    ['HTML with status 200', page(200), UNANSWERED],
    ['JSON of another shape', json({ hello: 'world' }), UNANSWERED],
    ['a dropped connection', (response) => response.destroy(), UNANSWERED],
  ])('sorts %s, and sends nothing twice', async (_, reply, kinds) => {
    const provider = await connect(() => reply);
    expect(await kindsOf(provider)).toEqual(kinds);
    expect(provider.requests).toHaveLength(2);
  });

  test.concurrent.each([
    ['no reply', () => undefined],
    ['a body that stalls', (response) => halfBody(response)],
    ['a body that is cut', (response) => halfBody(response, () => response.destroy())],
  ])('gives up on %s', async (_, reply) => {
    const provider = await connect(() => reply);
    provider.settings.timeoutMs = 300;
    expect(await kindsOf(provider)).toEqual(UNANSWERED);
  });

  test('knows that a refused connection wrote nothing', async () => {
    const provider = await connect(() => page(500));
    await provider.close();
    expect(await kindsOf(provider)).toEqual(both('passing'));
  });

  test('follows no redirect, and does not take one for success', async () => {
    const elsewhere = await serve(() => json({}));
    const provider = await connect(
      () => (response) => response.writeHead(302, { location: elsewhere.url }).end(),
    );
    expect(await faultOf(provider.read())).toHaveProperty('kind');
    expect(await faultOf(provider.write())).toHaveProperty('kind');
    expect(elsewhere.requests).toEqual([]);
  });
});

describe('WHMCS', () => {
  const error = (message, status?) => json({ result: 'error', message }, status);
  const success = (body) => json({ result: 'success', ...body });
  const service = (id) => ({
    id,
    clientid: '1',
    orderid: 1,
    pid: 1,
    status: 'Active',
    recurringamount: '0.00',
  });

  test.each([
    ['a business error', error('Order ID not found or Status not Pending'), both('refused')],
    ['an error under `status`', json({ status: 'error', message: 'Client Not Found' }), both('refused')],
    ['a 403', error('Invalid IP 192.0.2.1', 403), both('misconfigured')],
    ['bad credentials with status 200', error('Authentication Failed'), both('misconfigured')],
    ['a success with a warning', success({ warning: 'This is deprecated' }), both(undefined)],
    ['a warning with no result', json({ warning: 'Invalid payment information' }), UNANSWERED],
    [
      'a required field',
      error('You did not provide required custom field value for X'),
      both('misconfigured'),
    ],
    ['a blocked sign-on', error('SSO authentication blocked for client 7'), both('misconfigured')],
    ['an error with status 500', error('Client Not Found', 500), UNANSWERED],
  ])('sorts %s', async (_, reply, kinds) => {
    expect(await kindsOf(await whmcs(() => reply))).toEqual(kinds);
  });

  test('tells of a warning once, without the secret that it echoes', async () => {
    const { settings, read } = await whmcs(() => success({ warning: `Deprecated: ${SECRET}` }));
    const told = [];
    settings.onWarning = (notice) => told.push(notice);
    await read().then(read);
    expect(told).toEqual([{ action: 'GetPayMethods', warning: 'Deprecated: [redacted]' }]);
  });

  test('reads only a definite no as "not found"', async () => {
    const { client } = await whmcs((_, earlier) => [error('Client Not Found'), page(404)][earlier]);
    expect(await client.findClientByEmail('a@example.jp')).toBeUndefined();
    expect(await faultOf(client.findClientByEmail('a@example.jp'))).toMatchObject({ kind: 'misconfigured' });
  });

  test('keeps the credentials and a new password out of an error that echoes them', async () => {
    const { client, requests } = await whmcs(({ form }) =>
      form.get('action') === 'GetCurrencies'
        ? json({ result: 'success' })
        : error(`Bad: ${form} ${form.get('secret')}`),
    );
    const { detail } = await faultOf(client.addClient('a@example.jp', {}));
    expect(detail).toContain('secret=[redacted]');
    for (const secret of ['s3cret', 'the-identifier', requests.at(-1).form.get('password2')])
      expect(detail).not.toContain(secret);
  });

  test('counts bytes, not characters, in a PHP array', () => {
    expect(phpArray({ 12: '山田', 13: 'ord-001' })).toBe(
      'YToyOntpOjEyO3M6Njoi5bGx55SwIjtpOjEzO3M6Nzoib3JkLTAwMSI7fQ==',
    );
    expect(Buffer.from(phpArray({ 1: '𠮷";' }), 'base64').toString()).toBe('a:1:{i:1;s:6:"𠮷";";}');
  });

  test.each([
    [{ product: [service(1), service('2')] }, [1, 2]],
    [{ product: { 0: service(1), 1: service(2) } }, [1, 2]],
    [{ product: service(1) }, [1]],
    [{ product: [] }, []],
    [{}, []],
    ['', []],
    [undefined, []],
  ])('reads list spelling %#', async (products, ids) => {
    const { client } = await whmcs(() => success({ totalresults: String(ids.length), products }));
    expect((await client.listServices({ clientid: 1 })).map(({ id }) => id)).toEqual(ids);
  });

  test('reads every page, even when pages are shorter than it asked for', async () => {
    const ids = Array.from({ length: 260 }, (_, index) => index + 1);
    const { client, requests } = await whmcs(({ form }) => {
      const product = ids
        .slice(Number(form.get('limitstart')))
        .slice(0, 100)
        .map(service);
      return success({ totalresults: ids.length, products: { product } });
    });
    expect((await client.listServices({ clientid: 1 })).map(({ id }) => id)).toEqual(ids);
    expect(requests).toHaveLength(3);
  });

  test('does not take a list that ends early for the whole', async () => {
    const { client } = await whmcs((_, earlier) =>
      success({ totalresults: 2, products: earlier ? '' : { product: [service(1)] } }),
    );
    expect(await faultOf(client.listServices({ clientid: 1 }))).toMatchObject({ kind: 'passing' });
  });
});

describe('Salesforce', () => {
  const error = (errorCode, status, message = 'Some words') => json([{ errorCode, message }], status);
  const rows = (...ids) => json({ done: true, records: ids.map((Id) => ({ Id })) });
  const lapsed = error('INVALID_SESSION_ID', 401);

  test.each([
    ['REQUEST_LIMIT_EXCEEDED', 403, both('passing')],
    ['UNABLE_TO_LOCK_ROW', 500, both('passing')],
    ['SERVER_UNAVAILABLE', 503, UNANSWERED],
    ['INVALID_FIELD', 400, both('misconfigured')],
    ['FIELD_CUSTOM_VALIDATION_EXCEPTION', 400, both('misconfigured')],
  ])('sorts %s by its code', async (code, status, kinds) => {
    const org = await salesforce(() => error(code, status));
    expect(await kindsOf(org)).toEqual(kinds);
    expect(org.requests).toHaveLength(2);
  });

  test('finds the cause in a composite that fails with status 200', async () => {
    const part = (errorCode) => ({ httpStatusCode: 400, body: [{ errorCode, message: '' }] });
    const { client } = await salesforce(() =>
      json({ compositeResponse: ['PROCESSING_HALTED', 'STRING_TOO_LONG'].map(part) }),
    );
    await expect(client.api.allOrNone('write', [], z.unknown())).rejects.toMatchObject({
      reason: 'STRING_TOO_LONG',
    });
  });

  test('renews a lapsed token once for all the calls that met it', async () => {
    const org = await salesforce(({ headers }) =>
      headers.authorization.endsWith('0') ? lapsed : rows('500'),
    );
    expect(await Promise.all([org.read(), org.read(), org.read()])).toEqual(['500', '500', '500']);
    expect(org.signIns).toHaveLength(2);
  });

  test('stops when the new token is refused too', async () => {
    const org = await salesforce(() => lapsed);
    expect(await faultOf(org.read())).toMatchObject({ kind: 'misconfigured' });
    expect([org.signIns.length, org.requests.length]).toEqual([2, 2]);
  });

  test('keeps the token and the assertion out of errors that echo them', async () => {
    const org = await salesforce(({ headers }) => error('FORBIDDEN', 403, headers.authorization));
    expect((await faultOf(org.read())).detail).toMatch(/FORBIDDEN: Bearer \[redacted\]$/);

    const login = await serve(({ form }) =>
      json({ error: 'invalid_grant', error_description: form.get('assertion') }, 400),
    );
    expect(
      await faultOf(createSalesforce({ ...org.settings, loginUrl: login.url }).findCaseId('key')),
    ).toMatchObject({
      kind: 'misconfigured',
      detail: expect.stringMatching(/invalid_grant: \[redacted\]$/),
    });
  });

  test.each([
    [`o'brien`, String.raw`'o\'brien'`],
    [String.raw`\' OR Id != '`, String.raw`'\\\' OR Id != \''`],
    ['ends in \\', String.raw`'ends in \\'`],
    ['"山田"\r\n\t100%&+', String.raw`'\"山田\"\r\n\t100%&+'`],
  ])('keeps %j as text in SOQL', async (value, literal) => {
    const { client, requests, url } = await salesforce(() => rows());
    await client.findCaseId(value);
    expect(new URL(requests[0].url, url).searchParams.get('q')).toContain(
      `WHERE Portal_Key__c = ${literal} ORDER BY`,
    );
  });

  test('sends no query whose condition has no value', async () => {
    const { client, requests } = await salesforce(() => rows('500'));
    await expect(client.findCaseId(undefined)).rejects.toThrow('has no value');
    expect(requests).toEqual([]);
  });

  test('follows a query to its next page', async () => {
    const nextRecordsUrl = '/services/data/v66.0/query/01g-2000';
    const first = json({ done: false, records: [], nextRecordsUrl });
    expect(await (await salesforce(({ url }) => (url === nextRecordsUrl ? rows('500') : first))).read()).toBe(
      '500',
    );
  });

  test.each([
    ['001D000000IRFma', '001D000000IRFmaIAH'],
    ['003RM0000068xV6', '003RM0000068xV6YAI'],
    ['003RM0000068xV6YAI', '003RM0000068xV6YAI'],
    ['003RM0000068xV6AAA', undefined],
    ['003RM0000068xV', undefined],
    [`003RM0000068xV'`, undefined],
  ])('the long form of the id %s is %s', (id, long) => {
    expect(longSalesforceId(id)).toBe(long);
  });
});

describe('Freebit', () => {
  const result = (resultCode, message = 'NG', status?) => json({ resultCode, status: { message } }, status);

  test.each([
    ['100', both(undefined)],
    [100, both(undefined)],
    [210, both('refused')],
    ['400-356', both('refused')],
    [RESULT_CODES.maintenance, both('passing')],
    ['777', ['misconfigured', 'unresolved']],
  ])('sorts the result %j', async (code, kinds) => {
    expect(await kindsOf(await freebit(() => result(code)))).toEqual(kinds);
  });

  test('renews an expired key once, and no more', async () => {
    const carrier = await freebit(() => result(RESULT_CODES.expiredKey));
    expect(await faultOf(carrier.write())).toMatchObject({ kind: 'misconfigured' });
    expect(carrier.requests.map(({ form }) => JSON.parse(form.get('json')).authKey)).toEqual([
      'auth-key-1',
      'auth-key-2',
    ]);
  });

  test('keeps both keys out of an error that echoes them', async () => {
    const carrier = await freebit(({ form }) => result('777', `${form.get('json')} ${SECRET}`));
    expect((await faultOf(carrier.read())).detail).toMatch(/\{"authKey":"\[redacted\]"\} \[redacted\]$/);
  });
});

describe('mail', () => {
  async function relay(refusal?) {
    const received = [];
    const server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      async onData(stream, { envelope }, done) {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        received.push({ recipients, ...(await simpleParser(await buffer(stream))) });
        done(refusal);
      },
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    closers.push(() => new Promise((resolve) => server.close(resolve)));
    const url = `smtp://127.0.0.1:${server.server.address().port}`;
    return {
      received,
      ...createMailer({ url, from: 'portal@example.jp', support: [], timeoutMs: PATIENT_MS }),
    };
  }

  const INJECTED = '\r\nBcc: thief@example.com\r\n\r\n';

  test('a line break in a subject or a key adds no header and no recipient', async () => {
    const { send, received } = await relay();
    await send(`key${INJECTED}`, 'a@example.jp', { subject: `山田${INJECTED}`, text: 'Hello\r\n.\r\nthere' });
    expect(received).toMatchObject([{ recipients: ['a@example.jp'], text: 'Hello\n.\nthere\n' }]);
    expect(received[0].headers.has('bcc')).toBe(false);
  });

  test.each([`a@example.jp${INJECTED}`, 'a@example.jp, thief@example.com'])(
    'the address %j never becomes two',
    async (to) => {
      const { send, received } = await relay();
      await faultOf(send('key', to, { subject: 'Hello', text: 'Hello' }));
      expect(received.flatMap(({ recipients }) => recipients)).not.toContain('thief@example.com');
      expect(received.filter(({ headers }) => headers.has('bcc'))).toEqual([]);
    },
  );

  test.each([
    [451, 'passing'],
    [554, 'refused'],
  ])("sorts %d, and leaves out the relay's words", async (responseCode, kind) => {
    const { send } = await relay(Object.assign(new Error('Spam: your code is 123456'), { responseCode }));
    const fault = await faultOf(send('key', 'a@example.jp', { subject: 'Code', text: '123456' }));
    expect(fault).toMatchObject({ kind, detail: `Mail send: the relay answered ${responseCode}` });
  });
});
