import { checkCart, totalOf } from '../dist/domain/orders/cart.js';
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
  ...more,
});

const TODAY = '2030-06-15';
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

const check = (orderType, skus, { services = [], hasPayMethod = true, ...facts } = {}) =>
  checkCart(
    { orderType, skus, configurations: {} },
    {
      catalog: CATALOG,
      today: TODAY,
      eligibility: 'Home 1G',
      standing: { services, hasPayMethod },
      kinds: CATALOG,
      ...facts,
    },
  );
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
  expect(() => check(type, chosen, facts)).toThrow(
    expect.objectContaining({ fault: expect.objectContaining({ code }) }),
  );
});

test('monthly and one-time prices add up apart', () => {
  const products = check('Internet', ['home', 'phone']);
  expect([totalOf('Monthly', products), totalOf('Onetime', products)]).toEqual([100, 300]);
});

test('the catalog shows what is on sale today, and the fee that an order would get', () => {
  const { plans, activationFees } = shelfOf('SIM', CATALOG, TODAY, () => true);
  expect([skus(plans), skus(activationFees)]).toEqual([['sim', 'family'], ['sim-fee']]);
});
