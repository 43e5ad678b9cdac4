// An ISP whose price book leaves tax out: a VPN at ¥2,500 and its fee at ¥3,000 are shown, and charged, at ¥6,050.
import { booksOf, monthsAfter, today } from '../support/billing.js';
import { VPN_CART } from '../support/customers.js';
import { ok } from '../support/http.js';
import { seedSubscriber } from '../support/lines.js';
import { APPROVALS_BY_HAND, ordersOn } from '../support/orders.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ ...APPROVALS_BY_HAND, PRICE_BOOK_TAX_RATE: '10' });
const { approved } = ordersOn(stack);
const prices = (items) => items.map(({ price }) => price);

test.each([
  ['tax-exclusive', [2500, 3000]],
  ['tax-exclusive,whmcs-basic-role,whmcs-9', [2500, 3000]],
  ['tax-inclusive', [2750, 3300]],
])('under %s, every price is shown as it is charged', async (profile, lines) => {
  await stack.sandbox.profile(profile);
  const { customer, sfOrderId, run } = await approved({ cart: () => VPN_CART });
  await run.untilClosed();
  const get = async (path) => ok(await customer.api.get(path));

  for (const whose of ['public', 'account'])
    expect(prices((await get(`/api/${whose}/services/vpn`)).plans)).toEqual([2750, 2750]);
  expect(ok(await customer.api.post('/api/orders/preview', VPN_CART))).toMatchObject({
    monthlyTotal: 2750,
    oneTimeTotal: 3300,
  });
  expect(prices((await get(`/api/orders/${sfOrderId}`)).items)).toEqual([2750, 3300]);
  expect((await get('/api/subscriptions')).subscriptions[0].recurringAmount).toBe(2750);
  const [{ id }] = (await get('/api/billing/invoices')).invoices;
  const { amount, items, taxAdded = 0 } = await get(`/api/billing/invoices/${id}`);
  expect([amount, items.map((item) => item.amount), taxAdded]).toEqual([
    6050,
    lines,
    6050 - lines[0] - lines[1],
  ]);

  const books = booksOf(stack.sandbox, customer.whmcsClientId);
  await books.cron(monthsAfter(today(), 1), today());
  expect(await books.charges()).toEqual([6050, 2750]);
});

test('an order stops where Kaitsu cannot read that WHMCS adds no tax', async () => {
  await stack.sandbox.profile('tax-inclusive,whmcs-basic-role');
  const { run } = await approved({ cart: () => VPN_CART });
  expect((await run.untilStage('needs-operator')).errorCode).toBe('WHMCS_PRICE_DIFFERS');
});

test.each([
  ['tax-exclusive', 500],
  ['tax-exclusive,yen-fractions', 499.99],
  ['tax-inclusive', 500],
])("under %s, a top-up's price includes tax already", async (profile, charge) => {
  await stack.sandbox.profile(profile);
  const person = await seedSubscriber(stack);
  await (await person.ask('top-up', { quotaMb: 1024 })).ended();
  const books = booksOf(stack.sandbox, person.whmcsClientId);
  expect([await books.charges(), Math.floor((await books.invoices())[0].tax)]).toEqual([[charge], 45]);
});
