import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import {
  booksOf,
  daysAfter,
  firstOfMonth,
  monthsAfter,
  period,
  startWhmcs,
  today,
  useWhmcs,
} from './support/billing.js';

const site = useWhmcs();
const call = (action, params) => site.whmcs.api.write(action, params, z.any());

const [VPN, FEE, INSTALMENT] = [33, 37, 243];
const order = ({ clientid }, pid, more = {}) =>
  call('AddOrder', { clientid, paymentmethod: 'stripe', pid, ...more });
const serviceFor = (books, values) =>
  books.staff('post', 'services', { clientid: books.clientid, pid: VPN, ...values });

describe('the cron', () => {
  test('charges an order that is still Pending, and only that moves the due date', async () => {
    const books = await site.newClient();
    const nextMonth = monthsAfter(today(), 1);
    await order(books, [VPN, FEE]);
    expect((await books.rows('services'))[0].nextduedate).toBe(today());

    await books.cron();
    const lines = [
      [`VPN (San Francisco) ${period(today(), nextMonth)}`, 2500],
      ['VPN activation fee', 3000],
    ];
    expect(await books.invoices()).toEqual([{ status: 'Paid', lines, tax: 0, total: 5500 }]);
    expect((await books.rows('services'))[0].nextduedate).toBe(nextMonth);
  });

  test('renews 14 days ahead, charges on the day, and makes no more while one is unpaid', async () => {
    const books = await site.newClient();
    await serviceFor(books, { nextduedate: '2031-01-31', recurringamount: 2250 });
    await books.cron('2031-01-16');
    expect(await books.invoices()).toEqual([]);
    await books.cron('2031-01-30', '2031-01-17');
    expect(await books.invoices()).toMatchObject([
      { status: 'Unpaid', lines: [['VPN (San Francisco) (31/01/2031 - 27/02/2031)', 2250]] },
    ]);

    await books.cron('2031-01-31');
    await books.editCard({ expiry_date: '01/31' });
    await books.cron('2031-06-01', '2031-02-01');
    expect((await books.invoices()).map(({ status }) => status)).toEqual(['Paid', 'Unpaid']);
  });

  test.each([
    ['a client with disableautocc', (books) => books.editClient({ disableautocc: true })],
    ['a card that declines', (books) => books.editCard({ answer: 'decline' })],
    ["another gateway's card", (books) => books.editCard({ gateway_name: 'square' })],
    ['a bank account', (books) => books.editCard({ type: 'BankAccount', gateway_name: '' })],
    ['a Pending order, where it spares those', () => site.sandbox.profile('cron-spares-pending')],
  ])('takes nothing from %s', async (_, arrange) => {
    const books = await site.newClient();
    await arrange(books);
    await order(books, [VPN]);
    await books.cron();
    expect(await books.charges()).toEqual([]);
  });

  test('stops at a cycles limit and at a cancellation request', async () => {
    const books = await site.newClient();
    await books.staff('patch', 'products/INTERNET-INSTALL-12M', { recurringcycles: 3 });
    await serviceFor(books, { pid: INSTALMENT, nextduedate: '2031-01-10' });
    const { id } = await serviceFor(books, { nextduedate: '2031-01-10' });
    await books.cron('2031-01-31', '2031-01-01');
    await call('AddCancelRequest', { serviceid: id, type: 'End of Billing Period' });
    await books.cron('2031-12-31', '2031-02-01');
    expect(await books.charges()).toEqual([1900 + 2500, 1900, 1900]);
    expect(await books.rows('services')).toMatchObject([
      { status: 'Completed' },
      { status: 'Cancelled', terminationdate: '2031-02-10' },
    ]);
  });
});

test('prorata bills the first month by the day, until the 1st', async () => {
  await site.sandbox.profile('prorata');
  const books = await site.newClient();
  const first = monthsAfter(firstOfMonth(today()), 1);
  const [day, days] = [today(), daysAfter(first, -1)].map((date) => Number(date.slice(8)));
  await order(books, [VPN], { priceoverride: [days * 100] });
  await books.cron();
  expect((await books.invoices())[0].lines).toEqual([
    [`VPN (San Francisco) ${period(today(), first)}`, (days - day + 1) * 100],
  ]);
  expect(await books.rows('services')).toMatchObject([{ nextduedate: first, recurringamount: days * 100 }]);
});

test.each([
  ['tax-inclusive', {}, 19, 210],
  ['tax-inclusive,yen-fractions', {}, 19.09, 210],
  ['tax-inclusive', { taxexempt: true }, 0, 95 + 95],
  ['tax-exclusive', {}, 21, 231],
  ['tax-exclusive,tax-per-line', {}, 11 + 11, 232],
  ['tax-exclusive', { taxexempt: true }, 0, 210],
])(
  'under %s, two lines of 105 for the client %j have tax %d in a total of %d',
  async (profile, client, tax, total) => {
    await site.sandbox.profile(profile);
    const books = await site.newClient(client);
    await order(books, [FEE, FEE], { priceoverride: [105, 105] });
    expect(await books.invoices()).toMatchObject([{ tax, total }]);
  },
);

test.each([
  ['plain', '1000.00', [], 0],
  ['whmcs-9', '1000.00', ['1000.00', '1500.00'], 1000],
  ['whmcs-9-keeps-credit,whmcs-9-hides-credit', '0.00', ['1000.00', '1500.00'], 0],
])(
  'under %s, a cancelled invoice shows credit %s and the notes %j',
  async (profile, credit, notes, balance) => {
    await site.sandbox.profile(profile);
    const books = await site.newClient({ credit: 1000 });
    const { invoiceid } = await order(books, [VPN]);
    await call('UpdateInvoice', { invoiceid, status: 'Cancelled' });
    const invoice = await call('GetInvoice', { invoiceid });
    expect(invoice.credit).toBe(credit);
    expect((invoice.transactions.transaction ?? []).map(({ amountin }) => amountin)).toEqual(notes);
    expect((await books.client()).credit).toBe(balance);
  },
);

test('WHMCS 9 edits only drafts', async () => {
  await site.sandbox.profile('whmcs-9');
  const { invoiceid } = await order(await site.newClient(), [VPN]);
  await expect(call('UpdateInvoice', { invoiceid, duedate: '2031-01-01' })).rejects.toThrow('Draft');
});

test('a merge hands every record over, and the old client is gone', async () => {
  const [old, heir] = [await site.newClient(), await site.newClient()];
  await order(old, [VPN]);
  await old.staff('post', `clients/${old.clientid}/merge`, { into: heir.clientid });
  expect([await heir.rows('services'), await heir.rows('orders'), await heir.invoices()]).toMatchObject([
    [{}],
    [{}],
    [{}],
  ]);
  await expect(site.whmcs.getClient(old.clientid)).rejects.toThrow('Client Not Found');
});

test('a journal from before tax and the cron opens, and its invoice is charged', async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'kaitsu-journal-'));
  const item = { id: 1, type: 'Hosting', relid: 4001, description: 'VPN', amount: 2500 };
  const invoice = {
    status: 'Unpaid',
    duedate: '2026-01-05',
    subtotal: 2500,
    credit: 0,
    total: 2500,
    items: [item],
  };
  const rows = [
    ['whmcs.clients', 1, { id: 1, userid: 1, email: 'a@example.jp', credit: 0 }],
    ['whmcs.paymethods', 2001, { id: 2001, clientid: 1, card_last_four: '4242' }],
    ['whmcs.invoices', 5001, { id: 5001, userid: 1, paymentmethod: 'stripe', ...invoice }],
  ];
  writeFileSync(join(dataDir, 'sandbox.jsonl'), `${JSON.stringify(rows)}\n`);
  const { sandbox, whmcs, close } = await startWhmcs(dataDir);
  try {
    await booksOf(sandbox, 1).cron('2026-01-05');
    expect(await whmcs.getInvoice(5001)).toMatchObject({ status: 'Paid', amount: 2500 });
  } finally {
    await close().finally(() => rmSync(dataDir, { recursive: true }));
  }
});
