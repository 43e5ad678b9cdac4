import { addsUnshownTax, priceDifferences } from '../dist/domain/billing/order-check.js';
import { optionDifferences, pairLines } from '../dist/domain/billing/order-lines.js';
import { canPay } from '../dist/domain/billing/pay-methods.js';
import { promoProblem } from '../dist/domain/billing/promotions.js';

const sen = (yen) => Math.round(yen * 100);
const MONTH = '(21/06/2031 - 20/07/2031)';
const PART = '(21/06/2031 - 30/06/2031)';
const TEN_OFF = { type: 'Percentage', value: 1000, productIds: [1], isRecurring: false };
const EXCLUSIVE = { mode: 'exclusive', priceBookRate: 1000 };

/** An order of one plan at ¥4,500, as WHMCS might store it. `more` are the invoice's other lines. */
function stored({
  renews = 4500,
  first = 4500,
  days = MONTH,
  cycle = 'Monthly',
  more = {},
  added = 0,
  ...rest
}) {
  const items = Object.entries({ Hosting: first, ...more }).map(([type, yen]) => ({
    type,
    relatedId: 7,
    description: `Plan ${days}`,
    amountSen: sen(yen),
  }));
  const amountSen = items.reduce((sum, item) => sum + item.amountSen, sen(added));
  return {
    lines: [
      {
        item: { price: 4500, billingCycle: 'Monthly', whmcsProductId: 1 },
        service: { id: 7, productName: 'Plan', billingCycle: cycle, recurringSen: sen(renews) },
      },
    ],
    invoice: { items, amountSen, taxSen: sen(added) },
    tax: { mode: 'inclusive', priceBookRate: 0 },
    ...rest,
  };
}

test.each([
  ['as sent', {}],
  ['ten days of thirty', { first: 1500, days: PART }],
  ['ten days and the next month', { first: 6000, days: '(06/21/2031 - 07/31/2031)' }],
  ['a discount on the first month', { promotion: TEN_OFF, more: { PromoHosting: -450 } }],
  [
    'a lasting discount',
    { promotion: { ...TEN_OFF, isRecurring: true }, renews: 4050, more: { PromoHosting: -450 } },
  ],
  [
    'a discount that cannot be looked up',
    { promotion: 'unknown', renews: 4000, more: { PromoHosting: -500 } },
  ],
  ["a discount for the client's group", { more: { GroupDiscount: -225 } }],
  ['the tax that was shown', { tax: EXCLUSIVE, added: 450 }],
  ['no tax for an exempt client', { tax: EXCLUSIVE, isTaxExempt: true }],
])('an order passes with %s', (_, values) => {
  expect([priceDifferences(stored(values)), addsUnshownTax(stored(values))]).toEqual([[], false]);
});

test.each([
  ['a yen more at each renewal', { renews: 4501 }, 'renews at ¥4,501'],
  ['a yen more on the invoice', { first: 4501 }, 'come to ¥4,501, not ¥4,500'],
  ['another cycle', { cycle: 'One Time' }, 'billed One Time'],
  ['a setup fee', { more: { Setup: 500 } }, 'come to ¥5,000'],
  ['twenty days billed for ten', { first: 3000, days: PART }, 'come to ¥3,000'],
  ['half the discount', { promotion: TEN_OFF, more: { PromoHosting: -225 } }, 'come to ¥4,275'],
  [
    'a lasting discount given once',
    { promotion: { ...TEN_OFF, isRecurring: true }, more: { PromoHosting: -450 } },
    'renews',
  ],
  ['tax at another rate', { tax: EXCLUSIVE, added: 360 }, '¥4,860, not ¥4,950'],
  ['an untaxed product', { tax: EXCLUSIVE }, '¥4,500, not ¥4,950'],
  ['more for an exempt client', { isTaxExempt: true, first: 4600 }, 'come to ¥4,600'],
  ['tax on top of another price', { added: 460, first: 4600 }, 'come to ¥4,600'],
  ['no invoice', { invoice: undefined }, 'come to ¥0'],
])('an order stops at %s', (_, values, words) => {
  expect(priceDifferences(stored(values))).toEqual([expect.stringContaining(words)]);
});

test('two items of one product find their services by price', () => {
  const item = (price) => ({ price, quantity: 1, whmcsProductId: 1 });
  const service = (id, yen) => ({ id, productId: 1, status: 'Pending', firstPaymentSen: sen(yen) });
  const lines = pairLines([item(900), item(300)], [service(1, 300), service(2, 900)]);
  expect(lines.map(({ item, service }) => [item.price, service.id])).toEqual([
    [300, 1],
    [900, 2],
  ]);
});

test.each([
  [3, { type: 'quantity', value: '3' }, 0],
  [3, { type: 'quantity', value: '1' }, 1],
  [1, { type: 'yesno', value: '0' }, 1],
  [32, { type: 'dropdown', value: 'Rented' }, 0],
  [32, { type: 'radio', value: 'Own' }, 1],
  [32, undefined, 1],
])('an option sent as %i and stored as %j has %i differences', (sent, held, count) => {
  const line = {
    item: { configOptions: { 12: sent } },
    service: { productId: 1, options: held ? [{ id: 12, ...held }] : [] },
  };
  const offered = { productId: 1, id: 12, choices: [{ id: 32, name: 'rent|Rented' }] };
  expect(optionDifferences([line], [offered])).toHaveLength(count);
});

test.each([
  [{ startsOn: '2031-06-21', endsOn: '2031-06-21', maxUses: 2, uses: 1 }, undefined],
  [{ maxUses: 0, uses: 99 }, undefined],
  [{ startsOn: '2031-06-22' }, 'This code cannot be used yet'],
  [{ endsOn: '2031-06-20' }, 'This code has expired'],
  [{ maxUses: 2, uses: 2 }, 'This code has been used up'],
  [{ isOncePerClient: true }, 'You have used this code already'],
  [{ productIds: [2] }, 'This code is not for these products'],
])('a promotion with %j on 21 June: %s', (values, problem) => {
  expect(promoProblem({ promotion: { ...TEN_OFF, ...values }, hasUsedIt: true }, [1], '2031-06-21')).toBe(
    problem,
  );
});

test.each([
  [{ type: 'RemoteCreditCard', gateway: 'stripe', expiry: '06/31' }, 'stripe', true],
  [{ type: 'RemoteCreditCard', gateway: 'stripe', expiry: '05/31' }, 'stripe', false],
  [{ type: 'RemoteCreditCard', gateway: 'paypal', expiry: '06/35' }, 'stripe', false],
  [{ type: 'CreditCard', expiry: '06/35' }, 'stripe', true],
  [{ type: 'BankAccount' }, 'stripe', false],
  [{ type: 'BankAccount' }, 'banktransfer', true],
])('on 30 June 2031, %j can pay through %s: %s', (method, gateway, expected) => {
  expect(canPay(method, gateway, '2031-06-30')).toBe(expected);
});
