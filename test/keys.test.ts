import { longSalesforceId, withCapitals, withoutKeys } from '../domain/ids.ts';

test.each(['801Kt0000009zAb', '801ABCDEFGHIJKL', '801abcdefghijkl'])(
  'the id %s gets its capitals back from its suffix',
  (short) => {
    const id = longSalesforceId(short);
    expect(withCapitals(id.toLowerCase())).toBe(id);
  },
);

test.each([
  ['VPN - order-801kt0000009zabiaa-g12.invalid (01/07/2031 - 31/07/2031)', 'VPN (01/07/2031 - 31/07/2031)'],
  ['留守番電話 - line-7-0123456789abcdef.invalid', '留守番電話'],
  ['Addon (order-801kt0000009zabiaa-g1.invalid) - Router', 'Addon - Router'],
  ['Hosting - online-shop.invalid', 'Hosting - online-shop.invalid'],
])('the invoice line "%s" is shown as "%s"', (description, shown) => {
  expect(withoutKeys(description)).toBe(shown);
});
