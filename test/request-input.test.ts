import { parseBody, parseInput } from '../dist/api/input.js';
import { exampleOf, inputSchema } from '../dist/api/openapi/schemas.js';
import { DETAILS, esimCart, newEid, PASSWORD, VPN_CART } from './support/customers.js';
import { nameOf, routes } from './support/routes.js';

const routeAt = (end) => routes.find(({ path, body, query }) => path.endsWith(end) && (body ?? query));
const postAt = (end) => routes.find(({ path, body }) => path.endsWith(end) && body);

const parsed = (route, body, query = {}) =>
  parseBody(route.body, { body: Buffer.from(JSON.stringify(body)), is: () => true, query });

function problemsOf(parse) {
  try {
    parse();
    return {};
  } catch (error) {
    if (error.fault?.code !== 'VALIDATION_FAILED') throw error;
    return error.fault.fields;
  }
}

const problems = (end, body, query) => problemsOf(() => parsed(postAt(end), body, query));
const queryProblems = (end, query) => problemsOf(() => parseInput(routeAt(end).query, query));

const ESIM = esimCart({ eid: newEid() });
const SIGNUP = { ...DETAILS, sessionToken: 'token', password: PASSWORD };
const SOON = new Date(Date.now() + 86_400_000).toISOString();

describe('a misspelt or misplaced key is refused', () => {
  test.each([
    ['/orders', { ...ESIM, mnp: {} }, 'mnp', 'configurations.mnp'],
    ['/orders', { ...ESIM, scheduled_at: SOON }, 'scheduled_at', 'configurations.scheduledAt'],
    ['/orders', { ...VPN_CART, configuration: {} }, 'configuration', 'configurations'],
    ['/orders', { ...VPN_CART, config: {} }, 'config', 'configurations'],
    ['/orders', { ...VPN_CART, note: 'Call first' }, 'note', 'notes'],
    ['/orders', { ...VPN_CART, promo: 'SPRING' }, 'promo', 'promoCode'],
    ['/orders', { ...VPN_CART, configurations: { promoCode: 'A' } }, 'configurations.promoCode', 'top level'],
    ['/orders', { ...VPN_CART, configurations: { mpn: {} } }, 'configurations.mpn', 'mnp'],
    ['/sim/cancel', { scheduled_at: SOON }, 'scheduled_at', 'scheduledAt'],
    ['/sim/cancel', { scheduledDate: SOON }, 'scheduledDate', 'scheduledAt'],
    ['/sim/cancel', { options: { scheduledAt: SOON } }, 'options', 'scheduledAt'],
    ['/reissue-esim', { eid: newEid() }, 'eid', 'newEid'],
    ['/features', { networkType: '5G', voiceMail: true }, 'voiceMail', 'voiceMailEnabled'],
    ['/me/address', { ...DETAILS.address, address_2: '101' }, 'address_2', 'address2'],
    [
      '/me/address',
      { ...DETAILS.address, address2: undefined, addressLine2: '1' },
      'addressLine2',
      'address2',
    ],
    ['/complete-account', { ...SIGNUP, address2: '101' }, 'address2', 'address.address2'],
    ['/sso-link', { destination: 'payment-methods', invoice_id: 1 }, 'invoice_id', 'invoiceId'],
  ])('%s %j', (end, body, key, hint) => {
    expect(problems(end, body)).toEqual({ [key]: expect.stringContaining(hint) });
  });

  test('in a query', () => {
    expect(Object.keys(queryProblems('/invoices', { Status: 'Paid', limt: '5', _: '1' }))).toEqual([
      'Status',
      'limt',
    ]);
    expect(Object.keys(problems('/sim/cancel', {}, { scheduledAt: SOON }))).toEqual(['scheduledAt']);
  });
});

describe.each(routes.filter(({ body }) => body).map((route) => [nameOf(route), route]))('%s', (_, route) => {
  const schema = inputSchema(route.body);
  const example = exampleOf(schema);

  test('names each of its keys when it is misspelt', () => {
    for (const key of Object.keys(schema.properties ?? example))
      for (const typo of [key.toUpperCase(), `${key}_`, key + key.at(-1)])
        expect(problemsOf(() => parsed(route, { ...example, [typo]: 'x' }))).toHaveProperty([typo]);
  });

  test('ignores other keys', () => {
    const others = {
      id: 1,
      utm_source: 'a',
      price: 1,
      mode: 'a',
      confirmPassword: 'a',
      meta: { trace: 'a' },
    };
    expect(parsed(route, { ...example, ...others }, { utm_source: 'a' })).toEqual(parsed(route, example));
  });

  test('is not swayed by characters that cannot be seen', () => {
    // A password is taken as it is, and a signed call is no one's typing.
    const isKept = (key) => /password|nonce|timestamp|reason|subject|description|body/i.test(key);
    const pasted = JSON.parse(JSON.stringify(example), (key, value) =>
      typeof value === 'string' && !isKept(key) ? `\u202D${value}\u202C` : value,
    );
    expect(parsed(route, pasted)).toEqual(parsed(route, example));
  });
});

test.each([
  ['/top-up', { quotaMb: 50 }, 'quotaMb', 'Must be a whole number of megabytes, from 100 to 51200'],
  ['/top-up', {}, 'quotaMb', 'Is required'],
  ['/top-up', [], 'body', 'Must be an object'],
  ['/features', { networkType: '3G' }, 'networkType', 'Must be one of 4G, 5G'],
  ['/features', { voiceMailEnabled: 'yes' }, 'voiceMailEnabled', 'Must be true or false'],
  ['/orders', { ...VPN_CART, skus: [] }, 'skus', 'Must not be empty'],
  ['/orders', { ...VPN_CART, notes: 'x'.repeat(2001) }, 'notes', 'Must have at most 2000 characters'],
  ['/complete-account', { ...SIGNUP, acceptTerms: false }, 'acceptTerms', 'Must be true'],
  ['/verify-code', { email: 'a@example.jp', code: 123456 }, 'code', 'Must be text, in quotes'],
  ['/sso-link', { destination: 'home' }, 'destination', 'Must be one of payment-methods, invoice'],
  ['/cases', { subject: 'Hello', description: '\u202D\u202C' }, 'description', 'Must not be empty'],
])('%s %j is refused in plain words', (end, body, key, words) => {
  expect(problems(end, body)).toEqual({ [key]: expect.stringContaining(words) });
});
