import { amounts, billed, totals, useAccounting } from './support/accounting.js';

const office = useAccounting();

const [SMALL, LARGE, FAMILY] = ['SIM-DATA-VOICE-5GB', 'SIM-DATA-VOICE-50GB', 'SIM-DATA-VOICE-50GB-FAMILY'];
const GB50 = 'SIM Data & Voice 50 GB';
const VOICE_MAIL = 'SIM-ADDON-VOICE-MAIL';

describe('a cancellation', () => {
  test('before the renewal is made invoices the rest of the month', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([LARGE]);
    await client.waitUntil('2031-07-02');
    await client.cancel(plan);
    // 4,500 × 11 ÷ 31 = 1,596.8
    expect((await billed(client)).slice(1)).toEqual([
      ['Paid', 1596, [`End of ${GB50}: 2031-07-21 to 2031-07-31, 11 of 31 days at ¥4,500 a month`, 1596]],
    ]);
  });

  test.each(['prorata', 'prorata,dates-month-first'])(
    'under %s leaves an earlier invoice, whatever its due date',
    async (profile) => {
      const client = await office.newClient('2031-06-01', profile);
      await client.editCard({ answer: 'decline' });
      const [plan] = await client.order([LARGE]);
      const [{ id }] = await client.rows('invoices');
      await client.staff('patch', `invoices/${id}`, { duedate: '2031-07-10' });
      const description = `${GB50} ${profile === 'prorata' ? '(01/07/2031 - 31/07/2031)' : '(07/01/2031 - 07/31/2031)'}`;
      const items = [{ type: 'Hosting', relid: plan, amount: 4500, description }];
      await client.staff('post', 'invoices', { userid: client.clientid, duedate: '2031-06-20', items });
      await client.cancel(plan);
      expect([await totals(client), await client.credits()]).toEqual([
        [
          ['Unpaid', 4500],
          ['Cancelled', 4500],
        ],
        [],
      ]);
    },
  );

  test.each([
    ['shares a renewal with a VPN', 'prorata', ['VPN-REMOTE-ACCESS-USA-SF'], [4500, 2500, 2500]],
    ['has a renewal that WHMCS will not cancel', 'prorata,whmcs-9-no-cancel', [], [4500]],
  ])('of a line that %s takes its days off with credit', async (_, profile, others, charges) => {
    const client = await office.newClient('2031-06-01', profile);
    const [plan] = await client.order([LARGE]);
    if (others.length > 0) await client.order(others);
    await client.waitUntil('2031-06-25');
    await client.cancel(plan);
    await client.waitUntil('2031-07-02');
    expect([await client.charges(), (await client.client()).credit]).toEqual([charges, 0]);
  });

  test('of the main line moves a family plan to the full price from the next month', async () => {
    const client = await office.newClient('2031-06-21');
    const [main] = await client.order([SMALL]);
    await client.order([FAMILY]);
    await client.waitUntil('2031-07-02');
    expect((await client.cancel(main)).repriced).toMatchObject({
      planName: GB50,
      from: '2031-08-01',
      price: 4500,
    });
    await client.waitUntil('2031-07-21');
    expect((await billed(client)).at(-1)).toEqual([
      'Paid',
      4500,
      [`${GB50} (21/07/2031 - 20/08/2031)`, 4500],
    ]);
    // The renewal bills 21 to 31 July at the full price too: 300 × 11 ÷ 31 = 106.5
    expect(await amounts(client)).toEqual([107]);
  });

  test('of the main line leaves a family plan as it was ordered until it is live', async () => {
    const client = await office.newClient('2031-06-21');
    const [main] = await client.order([SMALL]);
    await client.staff('post', 'services', { clientid: client.clientid, sku: FAMILY, status: 'Pending' });
    const [, ordered] = await client.rows('services');
    expect((await client.cancel(main)).repriced).toBeUndefined();
    expect((await client.rows('services'))[1]).toEqual(ordered);
  });
});

describe("after staff replace a line's deleted service, its cancellation ends", () => {
  async function replaced(msisdn) {
    const client = await office.newClient('2031-06-21');
    const [deleted, addOn] = await client.order([SMALL, VOICE_MAIL]);
    const [{ domain }] = await client.rows('services');
    await client.giveLine(deleted, msisdn, domain.split('-')[1]);
    await client.setOptions(deleted, { callWaitingEnabled: true });
    await client.order([LARGE, VOICE_MAIL]);
    await client.staff('delete', `services/${deleted}`);
    const { id } = await client.staff('post', 'services', { clientid: client.clientid, sku: SMALL });
    await client.giveLine(id, msisdn);
    return { client, addOn, plan: id };
  }
  const ONLY_THE_OTHER_LINE = ['Cancelled', 'Cancelled', 'Active', 'Active', 'Cancelled'];

  test('the add-ons that came with the order and later, and none of another line', async () => {
    const { client, plan } = await replaced('08000000001');
    await client.cancel(plan);
    expect(await client.statuses()).toEqual(ONLY_THE_OTHER_LINE);
  });

  test("an add-on that names the number, though the plan's notes do not", async () => {
    const { client, addOn, plan } = await replaced('08000000002');
    await client.editService(addOn, { domain: '08000000002' });
    await client.cancel(plan);
    expect(await client.statuses()).toEqual(ONLY_THE_OTHER_LINE);
  });
});

describe('an end by staff', () => {
  test('of a line that was ported out last month, and of its add-on, gives this month back', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan, addOn] = await client.order([LARGE, VOICE_MAIL]);
    await client.waitUntil('2031-06-30');
    await client.loseLine(plan);
    await client.waitUntil('2031-07-02');
    for (const id of [addOn, plan]) {
      await client.editService(id, { status: 'Terminated' });
      await client.settleServices();
    }
    expect(await amounts(client)).toEqual([4500 + 300]);
  });

  test('of a plan whose price was mistyped charges no day at that price', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order(['INTERNET-SILVER-HOME-1G']);
    await client.waitUntil('2031-07-02');
    await client.editService(plan, { recurringamount: 48_000, status: 'Terminated' });
    await client.recordFinding('price-unexplained', { serviceId: plan });
    await client.settleServices();
    expect(await client.charges()).toEqual([4800]);
    expect((await client.findings()).at(-1).kind).toBe('change-unsettled');
  });

  test('that is left to staff has its own finding, though they have dismissed an earlier one', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order(['INTERNET-SILVER-HOME-1G']);
    for (const status of ['Terminated', 'Active']) {
      await client.dismissFindings();
      await client.editService(plan, { billingcycle: 'Annually', status });
      await client.settleServices();
    }
    expect((await client.findings()).map(({ status }) => status)).toEqual(['dismissed', 'open']);
  });

  test('of an add-on alone is settled to the end of the month', async () => {
    const client = await office.newClient('2031-06-21');
    const [, addOn] = await client.order(['INTERNET-SILVER-HOME-1G', 'INTERNET-ADDON-HOME-PHONE']);
    await client.editService(addOn, { status: 'Cancelled' });
    await client.settleServices();
    await client.settleServices();
    // 450 × 20 ÷ 30
    expect([await amounts(client), await client.statuses()]).toEqual([[300], ['Active', 'Cancelled']]);
  });

  test.each(['plain', 'whmcs-9'])(
    'that closes the client, under %s, returns the credit on the renewal that it cancels',
    async (profile) => {
      const client = await office.newClient('2031-06-28', profile);
      await client.order(['INTERNET-SILVER-HOME-1G']);
      await client.giveCredit(3000);
      await client.waitUntil('2031-07-20');
      await client.staff('post', `clients/${client.clientid}/close`, {});
      await client.settleServices();
      expect((await client.client()).credit).toBe(3000);
    },
  );
});

describe('an Internet plan', () => {
  const CART = ['INTERNET-SILVER-HOME-1G', 'INTERNET-ADDON-HOME-PHONE', 'INTERNET-INSTALL-12M'];

  test('that staff end takes its add-on with it, and its instalments run to the twelfth', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order(CART);
    await client.editService(plan, { status: 'Terminated' });
    await client.settleServices();
    expect(await client.statuses()).toEqual(['Terminated', 'Cancelled', 'Active']);
    // (4,800 + 450) × 20 ÷ 30
    expect(await amounts(client)).toEqual([3500]);

    await client.waitUntil('2032-06-10');
    await client.settleServices();
    await client.waitUntil('2032-08-01');
    const instalments = (await client.invoices()).filter(({ lines }) =>
      lines.some(([, amount]) => amount === 1900),
    );
    expect(instalments.map(({ status }) => status)).toEqual([...Array(12).fill('Paid'), 'Cancelled']);
    expect(await client.statuses()).toEqual(['Terminated', 'Cancelled', 'Completed']);
  });

  test('that staff end and then restore costs what it would have', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([CART[0]]);
    await client.waitUntil('2031-07-02');
    await client.editService(plan, { status: 'Terminated' });
    await client.settleServices();
    await client.editService(plan, { status: 'Active' });
    await client.waitUntil('2031-07-08');
    await client.settleServices();
    await client.settleServices();
    await client.waitUntil('2031-07-21');
    // 4,800 × 11 ÷ 31 = 1,703.2 is charged at the end, and comes off the renewal
    expect(await client.charges()).toEqual([4800, 1703, 4800 - 1703]);
  });

  test('that staff restore after its renewal was cancelled pays for the rest of it, and renews', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order([CART[0]]);
    for (const [day, status] of [
      ['2031-06-27', 'Terminated'],
      ['2031-07-14', 'Active'],
    ]) {
      await client.waitUntil(day);
      await client.editService(plan, { status });
      await client.settleServices();
    }
    await client.waitUntil('2031-08-01');
    // 4,800 × 18 ÷ 31 = 2,787.1
    expect([await client.charges(), await client.findings()]).toEqual([[4800, 2787, 4800], []]);
  });

  test('that staff restore months later is not charged for the time between', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([CART[0]]);
    await client.editService(plan, { status: 'Terminated' });
    await client.settleServices();
    await client.waitUntil('2031-11-03');
    await client.editService(plan, { status: 'Active', nextduedate: '2031-11-03' });
    await client.settleServices();
    expect([await totals(client), await client.findings()]).toEqual([[['Paid', 4800]], []]);
  });

  test.each(['2031-07-05', '2031-07-06'])(
    'that staff restore on 5 July, heard of on %s, is not charged for the days between',
    async (heardOn) => {
      const client = await office.newClient('2031-06-01');
      const [plan] = await client.order([CART[0]]);
      await client.editService(plan, { status: 'Terminated' });
      await client.settleServices();
      await client.waitUntil('2031-07-05');
      await client.editService(plan, { status: 'Active' });
      await client.waitUntil(heardOn);
      await client.settleServices('2031-07-05');
      // 4,800 × 4 ÷ 31 = 619.4
      expect(await amounts(client)).toEqual([620]);
    },
  );

  test('that staff restore with its first part month unpaid is credited by the days of the next month', async () => {
    const client = await office.newClient('2031-05-29', 'prorata');
    await client.editCard({ answer: 'decline' });
    const [plan] = await client.order([CART[0]]);
    await client.editService(plan, { status: 'Terminated' });
    await client.settleServices();
    await client.waitUntil('2031-06-11');
    await client.editService(plan, { status: 'Active' });
    await client.settleServices();
    // 4,800 × 10 ÷ 30
    expect(await amounts(client)).toEqual([1600]);
  });

  test('that staff replace keeps its add-on', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order(CART);
    await client.staff('post', 'services', { clientid: client.clientid, sku: 'INTERNET-GOLD-HOME-1G' });
    await client.editService(plan, { status: 'Cancelled' });
    await client.settleServices();
    expect(await client.statuses()).toEqual(['Cancelled', 'Active', 'Active', 'Active']);
  });
});
