import { checkCart, quoteCart, totalsOf } from '../dist/domain/orders/cart.js';
import { orderRequest, quoteRequest } from '../dist/domain/orders/input.js';
import { shelfOf } from '../dist/domain/catalog.js';

const product = (sku, orderType, itemClass, more = {}) => ({
  sku,
  orderType,
  itemClass,
  price: 100,
  billingCycle: itemClass === 'Service' ? 'Monthly' : 'Onetime',
  listed: true,
  orderable: true,
  requiredProducts: [],
  dependentProducts: [],
  excludes: [],
  maxQuantity: 1,
  configOptions: {},
  ...more,
});

const TODAY = '2030-06-15';
const ADDRESS = { address1: '1-1', city: '港区', state: '東京都', postcode: '105-0001', country: 'JP' };
const NO_ADDRESS = { ...ADDRESS, address1: ' ' };
const COLOUR = { 12: { name: 'Colour', default: 34, values: { 34: 'White', 35: 'Black' } } };
const CATALOG = [
  product('home', 'Internet', 'Service', { offeringType: 'Home 1G', whmcsProductId: 1 }),
  product('flat', 'Internet', 'Service', { offeringType: 'Apartment 1G' }),
  product('at-once', 'Internet', 'Installation', { excludes: ['spread'] }),
  product('spread', 'Internet', 'Installation'),
  product('phone', 'Internet', 'Add-on', { requiredProducts: ['wiring'], whmcsProductId: 2 }),
  product('wiring', 'Internet', 'Add-on', {
    listed: false,
    orderable: false,
    dependentProducts: ['phone', 'at-once'],
  }),
  product('mesh', 'Internet', 'Add-on', { maxQuantity: 3, configOptions: COLOUR, listed: false }),
  product('fax', 'Internet', 'Add-on', { requiredProducts: ['retired'] }),
  product('sim', 'SIM', 'Service', { whmcsProductId: 3, validFrom: TODAY, validUntil: TODAY }),
  product('family', 'SIM', 'Service', { hasFamilyDiscount: true }),
  product('expired', 'SIM', 'Service', { validUntil: '2030-06-14' }),
  product('cheap-fee', 'SIM', 'Activation', { listed: false }),
  product('sim-fee', 'SIM', 'Activation', { isDefault: true, listed: false }),
  product('vpn-uk', 'VPN', 'Service', { region: 'UK' }),
  product('vpn-us', 'VPN', 'Service', { region: 'US' }),
  product('vpn-fee', 'VPN', 'Activation', { autoAdd: true }),
  product('uk-fee', 'VPN', 'Activation', { region: 'UK' }),
];

const factsOf = ({ services = [], hasPayMethod = true, address = ADDRESS, ...facts } = {}) => ({
  catalog: CATALOG,
  today: TODAY,
  eligibility: 'Home 1G',
  standing: { services, hasPayMethod, address },
  kinds: CATALOG,
  ...facts,
});
const check = (orderType, skus, facts) => checkCart({ orderType, skus, configurations: {} }, factsOf(facts));
const homeWith = (...items) =>
  checkCart({ orderType: 'Internet', items: [{ sku: 'home' }, ...items], configurations: {} }, factsOf());
const refusal = (code) => expect.objectContaining({ fault: expect.objectContaining({ code }) });
const having = (productId, status, groupName = '') => ({ services: [{ productId, status, groupName }] });
const skus = (products) => products.map(({ sku }) => sku);

test.each([
  ['companions, once each', 'Internet', ['home', 'phone', 'phone'], {}, ['wiring', 'at-once']],
  ['the default fee', 'SIM', ['sim'], {}, ['sim-fee']],
  ['no second fee', 'SIM', ['sim', 'sim-fee'], {}, []],
  ["its region's fee", 'VPN', ['vpn-uk'], {}, ['uk-fee']],
  ['the general fee where its region has none', 'VPN', ['vpn-us'], {}, ['vpn-fee']],
  ['a family plan beside a migrated SIM', 'SIM', ['family'], having(99, 'Active', 'Old SIM'), ['sim-fee']],
  ['Internet after a cancelled plan', 'Internet', ['home'], having(1, 'Cancelled'), []],
  ['Internet beside a mere add-on', 'Internet', ['home'], having(2, 'Active', 'Internet'), []],
])('a cart gets %s', (_, type, chosen, facts, added) => {
  expect(skus(check(type, chosen, facts))).toEqual([...new Set(chosen), ...added]);
});

test.each([
  ['UNKNOWN_SKU', 'SIM', ['nothing'], {}],
  ['UNKNOWN_SKU', 'SIM', ['expired'], {}],
  ['UNKNOWN_SKU', 'Internet', ['home', 'wiring'], {}],
  ['INVALID_CART', 'Internet', ['phone'], {}],
  ['INVALID_CART', 'Internet', ['home', 'flat'], {}],
  ['INVALID_CART', 'VPN', ['sim'], {}],
  ['INVALID_CART', 'Internet', ['home', 'spread', 'phone'], {}],
  ['INVALID_CART', 'Internet', ['home', 'fax'], {}],
  ['INVALID_CART', 'SIM', ['sim', 'cheap-fee'], {}],
  ['PAYMENT_METHOD_MISSING', 'SIM', ['sim'], { hasPayMethod: false }],
  ['NOT_ELIGIBLE', 'Internet', ['flat'], {}],
  ['NOT_ELIGIBLE', 'Internet', ['home'], { eligibility: undefined }],
  ['NOT_ELIGIBLE', 'SIM', ['family'], having(3, 'Suspended')],
  ['INTERNET_ALREADY_ORDERED', 'Internet', ['home'], having(1, 'Suspended')],
  ['INTERNET_ALREADY_ORDERED', 'Internet', ['home'], { hasOpenInternetOrder: true }],
])('%s: %s %j with %j', (code, type, chosen, facts) => {
  expect(() => check(type, chosen, facts)).toThrow(refusal(code));
});

test.each([
  [[{ sku: 'mesh' }], 1, {}],
  [[{ sku: 'mesh', quantity: 3, configOptions: { 12: 35 } }], 3, { 12: 35 }],
  [[{ sku: 'mesh', configOptions: { 12: '35' } }], 1, { 12: 35 }],
  [
    [
      { sku: 'mesh', quantity: 2 },
      { sku: 'mesh', configOptions: { 12: 34 } },
    ],
    3,
    { 12: 34 },
  ],
])('the items %j are %i with %j', (items, quantity, choices) => {
  expect(homeWith(...items).slice(1)).toEqual([expect.objectContaining({ sku: 'mesh', quantity, choices })]);
});

test.each([
  [[{ sku: 'mesh', quantity: 4 }]],
  [
    [
      { sku: 'mesh', quantity: 2 },
      { sku: 'mesh', quantity: 2 },
    ],
  ],
  [[{ sku: 'home' }]],
  [[{ sku: 'mesh', configOptions: { 12: 36 } }]],
  [[{ sku: 'mesh', configOptions: { 11: 34 } }]],
  [[{ sku: 'mesh', configOptions: { 12: 'toString' } }]],
  [[{ sku: 'mesh', configOptions: { valueOf: 34 } }]],
  [[{ sku: 'mesh' }, { sku: 'mesh', configOptions: { 12: 35 } }]],
])('INVALID_CART: a plan with %j', (items) => {
  expect(() => homeWith(...items)).toThrow(refusal('INVALID_CART'));
});

test('monthly and one-time prices add up apart, by quantity', () => {
  expect(totalsOf(homeWith({ sku: 'phone' }, { sku: 'mesh', quantity: 2 }))).toEqual({
    monthlyTotal: 100,
    oneTimeTotal: 500,
  });
});

test.each([
  ['PAYMENT_METHOD_MISSING', 'VPN', 'vpn-us', undefined, { hasPayMethod: false }],
  ['ADDRESS_INCOMPLETE', 'Internet', 'home', undefined, { address: NO_ADDRESS }],
  ['ADDRESS_INCOMPLETE', 'SIM', 'sim', 'Physical SIM', { address: NO_ADDRESS }],
])('%s stops an order of type %s, but not its quote', (code, orderType, sku, simType, facts) => {
  const cart = { orderType, skus: [sku], configurations: { simType } };
  expect(() => checkCart(cart, factsOf(facts))).toThrow(refusal(code));
  expect(quoteCart(cart, factsOf(facts))).toEqual(checkCart(cart, factsOf()));
});

test('an eSIM needs no address', () => {
  const cart = { orderType: 'SIM', skus: ['sim'], configurations: { simType: 'eSIM' } };
  expect(skus(checkCart(cart, factsOf({ address: NO_ADDRESS })))).toEqual(['sim', 'sim-fee']);
});

test.each([
  [{ items: [{ sku: 'a', quantity: 2 }], configurations: { simType: 'Physical SIM' } }, [], []],
  [{ skus: ['a'] }, ['configurations.simType'], []],
  [{ skus: ['a'], configurations: { simType: 'eSIM' } }, ['configurations.eid'], []],
  [{ orderType: 'VPN' }, ['skus'], ['skus']],
  [{ orderType: 'VPN', skus: ['a'], items: [{ sku: 'a' }] }, ['items'], ['items']],
  [{ orderType: 'VPN', items: [{ sku: 'a', quantity: 0 }] }, ['items.0.quantity'], ['items.0.quantity']],
])('in the body %j, an order faults %j and a quote %j', (body, inOrder, inQuote) => {
  const faulted = (schema) =>
    (schema.safeParse({ orderType: 'SIM', ...body }).error?.issues ?? []).map(({ path }) => path.join('.'));
  expect([faulted(orderRequest), faulted(quoteRequest)]).toEqual([inOrder, inQuote]);
});

test('extras are what may be ordered but is not listed', () => {
  expect(skus(shelfOf('Internet', CATALOG, TODAY, () => true).extras)).toEqual(['mesh']);
});

test('the catalog shows what is on sale today, and the fee that an order would get', () => {
  const { plans, activationFees } = shelfOf('SIM', CATALOG, TODAY, () => true);
  expect([skus(plans), skus(activationFees)]).toEqual([['sim', 'family'], ['sim-fee']]);
});
