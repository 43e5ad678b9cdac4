// What an order and a top-up cost, under each way that WHMCS can be set up. Each test sets its own profile.
import { daysIn, monthOf } from '../../dist/domain/billing/periods.js';
import { caseOf, findingsOf, runAudit } from '../support/audit.js';
import { booksOf, daysAfter, monthsAfter, period, today } from '../support/billing.js';
import { newCustomer, placeOrder, sendApproval, VPN_CART } from '../support/customers.js';
import { ok } from '../support/http.js';
import { seedSubscriber } from '../support/lines.js';
import { APPROVALS_BY_HAND, NEW_ESIM, ordersOn } from '../support/orders.js';
import { seedCustomer } from '../support/seed.js';
import { useStack } from '../support/stack.js';
import { until } from '../support/until.js';

const stack = useStack(APPROVALS_BY_HAND);
const { order } = ordersOn(stack);
beforeEach(() => stack.sandbox.profile('plain'));

const booksFor = ({ whmcsClientId }) => booksOf(stack.sandbox, whmcsClientId);
const firstMonth = `VPN (San Francisco) ${period(today(), monthsAfter(today(), 1))}`;
const kindsOf = async (customer) => (await findingsOf(stack, customer)).map(({ kind }) => kind);
const invoiceMails = async (customer) =>
  (await customer.mail()).filter(({ subject }) => subject === 'Customer Invoice');
const addPromotion = async (values) =>
  ok(await stack.sandbox.http.post('/sandbox/whmcs/promotions', { appliesto: [33], ...values }));

/** A VPN at ¥2,500 with its fee of ¥3,000, unless `cart` says otherwise. Resolves once its run has come to `end`. */
async function fulfilled({ cart = () => VPN_CART, before = undefined, end = 'done', faults = [] } = {}) {
  const placed = await order({ cart, faults });
  const books = booksFor(placed.customer);
  await before?.(books, placed);
  await placed.approve();
  await (end === 'done' ? placed.run.untilClosed() : placed.run.untilStage(end));
  return { ...placed, books };
}

async function expectStopped(options, code, words) {
  const { books, sfOrder } = await fulfilled({ ...options, end: 'needs-operator' });
  expect(await sfOrder()).toMatchObject({
    Activation_Error_Code__c: code,
    Activation_Error_Message__c: expect.stringContaining(words),
  });
  await books.cron();
  expect([await books.charges(), (await books.client()).disableautocc]).toEqual([[], false]);
}

describe('an order costs what was shown', () => {
  test.each([
    ['plain', 0],
    ['strict', 500],
    ['whmcs-basic-role,tax-inclusive,tax-per-line,yen-fractions', 500],
  ])('under %s, and so does its renewal', async (profile, tax) => {
    await stack.sandbox.profile(profile);
    const { books, customer } = await fulfilled();
    const lines = [
      [firstMonth, 2500],
      ['VPN activation fee', 3000],
    ];
    expect(await books.invoices()).toEqual([{ status: 'Paid', lines, tax, total: 5500 }]);

    await books.cron(monthsAfter(today(), 1), today());
    expect(await books.charges()).toEqual([5500, 2500]);
    expect([await kindsOf(customer), await invoiceMails(customer)]).toEqual([[], []]);
  });

  test('by the day under prorata billing', async () => {
    await stack.sandbox.profile('prorata,tax-inclusive');
    const { books } = await fulfilled();
    const month = monthOf(today());
    const byTheDay = Math.round((2500 * daysIn({ from: today(), to: month.to })) / daysIn(month));
    expect(await books.charges()).toEqual([byTheDay + 3000]);
  });

  test('or less for an exempt client', async () => {
    await stack.sandbox.profile('tax-inclusive');
    const { books } = await fulfilled({ before: (books) => books.editClient({ taxexempt: true }) });
    expect(await books.charges()).toEqual([2273 + 2727]);
  });

  test('but tax on top goes on, with one finding that closes when WHMCS is mended', async () => {
    await stack.sandbox.profile('tax-exclusive');
    const both = await Promise.all([fulfilled(), fulfilled()]);
    for (const { books } of both) expect(await books.charges()).toEqual([6050]);
    const findings = await stack.store.findings.ofKind('tax-added-on-top');
    expect(findings).toHaveLength(1);
    expect((await caseOf(stack, findings[0])).Description).toContain('PRICE_BOOK_TAX_RATE');

    await stack.sandbox.profile('tax-inclusive');
    await runAudit(stack);
    expect(await stack.store.findings.ofKind('tax-added-on-top')).toEqual([]);
  });
});

describe('an order stops, and is not charged,', () => {
  const editItem =
    (fields) =>
    async (_, { customer }) =>
      stack.sandbox.edit('OrderItem', (await customer.holdings()).sfItems[0].Id, fields);

  test('where WHMCS bills its own price', async () => {
    await stack.sandbox.profile('own-prices');
    await expectStopped(
      { before: editItem({ UnitPrice: 2000 }) },
      'WHMCS_PRICE_DIFFERS',
      'renews at ¥2,500, where ¥2,000',
    );
  });

  test('where WHMCS stores another choice', () =>
    expectStopped(
      { before: editItem({ ConfigOptions_JSON__c: '{"11":99}' }) },
      'WHMCS_ORDER_INCOMPLETE',
      'option 11',
    ));

  test('where WHMCS drops a valid promo code', async () => {
    await stack.sandbox.profile('promo-dropped');
    await addPromotion({ code: 'DROPPED' });
    await expectStopped(
      { cart: () => ({ ...VPN_CART, promoCode: 'DROPPED' }) },
      'WHMCS_PRICE_DIFFERS',
      'DROPPED',
    );
  });

  test('where its client has been moved to dollars', () =>
    expectStopped({ before: (books) => books.editClient({ currency: 2 }) }, 'CLIENT_NOT_IN_YEN', 'yen'));

  test('but a quantity that WHMCS lost is put right', async () => {
    await stack.sandbox.profile('quantity-option');
    const { books } = await fulfilled({ before: editItem({ ConfigOptions_JSON__c: '{"12":3}' }) });
    expect((await books.rows('services'))[0]).toMatchObject({
      status: 'Active',
      configoptions: [{ id: 12, value: '3' }],
    });
  });
});

describe('checkout', () => {
  const refusals = (customer, cart) =>
    Promise.all(
      ['/api/orders/preview', '/api/orders'].map(async (path) => {
        const { status, body } = await customer.api.post(path, cart);
        return `${status} ${body.code}`;
      }),
    );

  test('refuses a code that WHMCS would not apply', async () => {
    const customer = await seedCustomer(stack);
    await addPromotion({ code: 'OVER', expirationdate: daysAfter(today(), -1) });
    for (const promoCode of ['OVER', 'NO-SUCH-CODE'])
      expect(await refusals(customer, { ...VPN_CART, promoCode })).toEqual(
        Array(2).fill('422 INVALID_PROMO_CODE'),
      );
  });

  test('takes a valid code, which lowers the invoice', async () => {
    await addPromotion({ code: 'TEN', value: 10, maxuses: 1 });
    const { books, customer } = await fulfilled({ cart: () => ({ ...VPN_CART, promoCode: 'TEN' }) });
    expect([await books.charges(), await kindsOf(customer)]).toEqual([[2250 + 3000], []]);
  });

  test('takes any code under a role that may not look, and tells staff of one that did nothing', async () => {
    await stack.sandbox.profile('whmcs-basic-role');
    const { books, customer } = await fulfilled({ cart: () => ({ ...VPN_CART, promoCode: 'UNSEEN' }) });
    expect([await books.charges(), await kindsOf(customer)]).toEqual([[5500], ['promo-not-applied']]);
  });

  test.each([{ expiry_date: '01/20' }, { gateway_name: 'paypal' }])(
    'does not count a card with %j',
    async (card) => {
      const customer = await seedCustomer(stack);
      await booksFor(customer).editCard(card);
      expect(await refusals(customer, VPN_CART)).toEqual(Array(2).fill('409 PAYMENT_METHOD_MISSING'));
      for (const path of ['/api/me/status', '/api/billing/payment-methods/summary'])
        expect(ok(await customer.api.get(path)).hasPaymentMethod).toBe(false);
    },
  );

  test('is for clients in yen, which signup makes whatever the default is', async () => {
    await stack.sandbox.profile('dollars-by-default');
    const [signedUp, inDollars] = await Promise.all([newCustomer(stack), seedCustomer(stack)]);
    ok(await signedUp.api.post('/api/orders/preview', VPN_CART));
    expect(await refusals(inDollars, VPN_CART)).toEqual(Array(2).fill('409 CLIENT_NOT_IN_YEN'));
    expect(await kindsOf(inDollars)).toEqual(['client-not-in-yen']);

    await booksFor(inDollars).editClient({ currency: 1 });
    await runAudit(stack);
    expect(await kindsOf(inDollars)).toEqual([]);
  });
});

describe('the first invoice', () => {
  const cannotAccept = { provider: 'whmcs', operation: 'AcceptOrder', fault: 'refuse', times: 1 };
  const waitingToAccept = (before) => fulfilled({ faults: [cannotAccept], end: 'needs-operator', before });
  const isHeld = async (books) => (await books.client()).disableautocc;

  test('is out of the reach of the cron until the last of two orders is accepted', async () => {
    const { books, customer, run } = await waitingToAccept();
    const second = await placeOrder(stack, customer, VPN_CART);
    await stack.sandbox.approve(second.sfOrderId);
    await sendApproval(stack, second.sfOrderId, {}, customer.api);
    await second.run.untilClosed();
    await books.cron();
    expect([await books.charges(), await isHeld(books)]).toEqual([[5500], true]);

    await run.signal('retry');
    await run.untilClosed();
    expect([await books.charges(), await isHeld(books)]).toEqual([[5500, 5500], false]);
  });

  test("leaves staff's own switch as it was", async () => {
    const { books } = await fulfilled({ before: (books) => books.editClient({ disableautocc: true }) });
    expect(await isHeld(books)).toBe(true);
  });

  test('has a hold that is a finding once no run has it, until staff lift it', async () => {
    const { books, customer, run } = await waitingToAccept();
    await runAudit(stack);
    expect(await kindsOf(customer)).not.toContain('charge-hold-left-on');

    await run.handle.terminate();
    await runAudit(stack);
    expect(await kindsOf(customer)).toContain('charge-hold-left-on');

    await books.editClient({ disableautocc: false });
    await runAudit(stack);
    expect(await kindsOf(customer)).not.toContain('charge-hold-left-on');
    expect(await stack.store.chargeHolds.find(books.clientid)).toBeUndefined();
  });

  test.each([
    ['plain', 1],
    ['whmcs-decline-as-warning', 1],
    ['whmcs-basic-role', 0],
  ])('is left to the cron if the card is declined under %s, with %i mail', async (profile, mails) => {
    await stack.sandbox.profile(profile);
    const { books, customer, sfOrder } = await fulfilled({
      before: (books) => books.editCard({ answer: 'decline' }),
    });
    expect((await sfOrder()).Activation_Status__c).toBe('Activated');
    expect((await invoiceMails(customer)).map(({ text }) => text)).toEqual(
      Array(mails).fill(expect.stringContaining('Amount due: ¥5,500')),
    );

    await books.editCard({ answer: 'approve' });
    await books.cron();
    expect(await books.charges()).toEqual([5500]);
  });

  test('waits for a person if its charge shows no result, while the Order is activated', async () => {
    await stack.sandbox.profile('whmcs-decline-without-result');
    const { books, run, sfOrder, count } = await fulfilled({
      before: (books) => books.editCard({ answer: 'decline' }),
      end: 'needs-operator',
    });
    expect([
      (await sfOrder()).Activation_Status__c,
      await count('CapturePayment'),
      await isHeld(books),
    ]).toEqual(['Activated', 1, true]);

    await books.editCard({ answer: 'approve' });
    await run.signal('resolve', { happened: false });
    await run.untilClosed();
    expect([await books.charges(), await isHeld(books)]).toEqual([[5500], false]);
  });

  test('gives back only the credit that it used when WHMCS 9 undoes it', async () => {
    await stack.sandbox.profile('whmcs-9-keeps-credit,whmcs-9-hides-credit');
    const placed = await order({
      faults: [{ ...NEW_ESIM, fault: 'refuse' }],
      before: (customer) => booksFor(customer).giveCredit(1000),
    });
    await placed.approve();
    await placed.run.untilStage('needs-operator');
    expect(await booksFor(placed.customer).client()).toMatchObject({ credit: 1000, disableautocc: false });
  });
});

describe('a top-up of ¥1,000', () => {
  test.each([
    ['tax-inclusive', 91],
    ['tax-exclusive', 0],
  ])('costs that under %s, and the cron does not reach it', async (profile, tax) => {
    await stack.sandbox.profile(profile);
    const person = await seedSubscriber(stack);
    const books = booksFor(person);
    await person.fault({ provider: 'whmcs', operation: 'CapturePayment', fault: '403', times: 1 });
    const { run, ended } = await person.ask('top-up', { quotaMb: 2048 });
    await until(() => run.look().then(({ stage }) => stage === 'needs-operator'));
    await books.cron(daysAfter(today(), 7));
    expect(await books.charges()).toEqual([]);

    await run.signal('retry');
    await ended();
    expect((await books.invoices())[0]).toMatchObject({ status: 'Paid', tax, total: 1000 });
  });
});
