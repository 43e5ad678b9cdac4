import { readFileSync } from 'node:fs';
import { openApiDocument } from '../dist/api/openapi/document.js';
import { outlineOf } from './support/outline.js';
import { routes } from './support/routes.js';

const document = JSON.parse(
  JSON.stringify(openApiDocument(routes.filter(({ path }) => !/^\/(docs|openapi)/.test(path)))),
);
const { paths, components } = document;
const operations = Object.entries(paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ name: `${method} ${path}`, ...operation })),
);

describe("the release's document is still honoured", () => {
  // The outline of what the release serves at /openapi.json. Never edit it.
  const released = JSON.parse(readFileSync('test/release-api.json', 'utf8'));
  const present = outlineOf(document);

  const parse = (fields) =>
    new Map(
      [...fields.matchAll(/(\S+?)(\?)?:(\S*)/g)].map(([, path, isOptional, type]) => [
        path,
        { isOptional, type },
      ]),
    );

  function requestBreaks(before, now) {
    // A field inside a new optional one asks nothing of an old client.
    const isReached = (path) => !path.includes('.') || before.has(path.replace(/(\[\])?\.[^.]*$/, ''));
    const wasRequired = (path) => before.has(path) && !before.get(path).isOptional;
    return [
      ...[...before.keys()].filter((path) => !now.has(path)).map((path) => `${path} is no longer taken`),
      ...[...now]
        .filter(([path, { isOptional }]) => !isOptional && isReached(path) && !wasRequired(path))
        .map(([path]) => `${path} is newly required`),
    ];
  }

  const replyBreaks = (before, now) =>
    [...before].flatMap(([path, { isOptional, type }]) => {
      if (!now.has(path)) return `${path} is gone`;
      if (now.get(path).isOptional && !isOptional) return `${path} may now be missing`;
      return now.get(path).type === type ? [] : `${path} has another type`;
    });

  test.each(Object.entries(released))('%s', (name, { request, ...replies }) => {
    expect(Object.keys(present[name] ?? {})).toEqual(expect.arrayContaining(Object.keys(replies)));
    expect([
      ...requestBreaks(parse(request), parse(present[name].request)),
      ...Object.entries(replies).flatMap(([status, fields]) =>
        replyBreaks(parse(fields), parse(present[name][status])),
      ),
    ]).toEqual([]);
  });

  test('and a break would show', () => {
    const before = parse('a?:string b:string c:integer');
    const now = parse('a:string c:string d:string e?:object e.f:string');
    expect(requestBreaks(before, now)).toEqual([
      'b is no longer taken',
      'a is newly required',
      'd is newly required',
    ]);
    expect(replyBreaks(before, now)).toEqual(['b is gone', 'c has another type']);
  });
});

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const bodyOf = (path) => paths[path].post.requestBody.content['application/json'].schema.properties;
const codesOf = ({ responses }) => JSON.stringify(responses).match(/(?<=- `)\w+/g);

test('every reference leads to a named schema', () => {
  const referred = new Set(JSON.stringify(document).match(/(?<="#\/components\/schemas\/)\w+|#\/\$defs/g));
  expect([...referred].sort()).toEqual(Object.keys(components.schemas).sort());
  expect([...referred]).toEqual(expect.arrayContaining(['Order', 'Product', 'Invoice', 'Subscription']));
});

test.each([
  ['Error', 'code', 'ErrorCode', 'VALIDATION_FAILED'],
  ['Order', 'errorCode', 'ErrorCode', 'PAYMENT_METHOD_MISSING'],
  ['Operation', 'errorCode', 'ErrorCode', 'PAYMENT_DECLINED'],
  ['Order', 'status', 'OrderStatus', 'Pending Review'],
  ['Invoice', 'status', 'InvoiceStatus', 'Unpaid'],
  ['Subscription', 'status', 'SubscriptionStatus', 'Active'],
])('%s.%s lists its values', (owner, field, name, value) => {
  expect(components.schemas[owner].properties[field]).toEqual(ref(name));
  expect(components.schemas[name].enum).toContain(value);
});

test('the id of a subscription or an invoice is a number in every path', () => {
  const types = operations
    .filter(({ name }) => /(subscriptions|invoices)\/\{id\}/.test(name))
    .map(({ parameters }) => parameters.find(({ name }) => name === 'id').schema.type);
  expect(new Set(types)).toEqual(new Set(['integer']));
});

test('the event stream names Order', () => {
  const { content } = paths['/api/orders/{sfOrderId}/events'].get.responses[200];
  expect(content).toEqual({ 'text/event-stream': { schema: ref('Order') } });
});

test('refresh and logout list their cookies and the CSRF header', () => {
  const byRefreshCookie = { refreshCookie: [], csrf: [] };
  expect(paths['/api/auth/refresh'].post.security).toEqual([byRefreshCookie]);
  expect(paths['/api/auth/logout'].post.security).toEqual([
    { bearer: [] },
    { cookie: [], csrf: [] },
    byRefreshCookie,
  ]);
});

test('limits are those of the fields', () => {
  const signup = bodyOf('/api/auth/get-started/complete-account');
  expect(signup.password).toMatchObject({ minLength: 8, maxLength: 256 });
  expect(signup.firstName.anyOf[0]).toMatchObject({ minLength: 1, maxLength: 40 });
  expect(bodyOf('/api/auth/login').email.maxLength).toBe(80);
  expect(paths['/api/subscriptions/{id}/sim/top-up-price'].get.parameters[1]).toMatchObject({
    required: true,
    schema: { type: 'integer', minimum: 100, maximum: 51_200 },
  });
});

test('a route lists only the errors that it can give', () => {
  expect(codesOf(paths['/api/auth/csrf'].get)).toEqual(['INTERNAL_ERROR']);
  expect(codesOf(paths['/api/orders'].post)).toEqual(
    expect.arrayContaining(['SALESFORCE_REFUSED', 'STILL_PROCESSING', 'UNKNOWN_SKU']),
  );
  // No read waits for a run, and no route for Freebit to make a change.
  const isImpossible = ({ name }, code) =>
    code === 'FREEBIT_REFUSED' || (name.startsWith('get') && /_REFUSED|CANCELLED/.test(code));
  expect(operations.filter((one) => codesOf(one).some((code) => isImpossible(one, code)))).toEqual([]);
});
