import { amounts, billed, totals, useAccounting } from './support/accounting.js';

const office = useAccounting();

const [SMALL, LARGE] = ['SIM-DATA-VOICE-5GB', 'SIM-DATA-VOICE-50GB'];
const [GB5, GB10, GB50] = [5, 10, 50].map((size) => `SIM Data & Voice ${size} GB`);
const VOICE_MAIL = 'SIM-ADDON-VOICE-MAIL';

describe.each(
  ['plain', 'whmcs-9'].flatMap((version) => ['tax-inclusive', 'tax-exclusive'].map((tax) => [version, tax])),
)('order, upgrade and cancel, under %s and %s', (version, tax) => {
  /** The first figure where prices include tax, and the second where WHMCS adds 10%. */
  const either = (inclusive, exclusive) => (tax === 'tax-inclusive' ? inclusive : exclusive);

  async function live(...style) {
    const client = await office.newClient(
      '2031-06-21',
      [version, tax, ...style].filter((name) => name !== 'plain').join(),
    );
    const [plan] = await client.order([SMALL, VOICE_MAIL]);
    await client.waitUntil('2031-07-11');
    const upgrade = await client.changePlan(plan, 'PASI_50G');
    await client.waitUntil('2031-08-20');
    const end = await client.cancel(plan);
    await client.waitUntil('2031-10-31');
    expect(await client.statuses()).toEqual(['Cancelled', 'Cancelled']);
    expect([(await client.client()).credit, await client.findings()]).toEqual([0, []]);
    return { client, upgrade, end };
  }

  test('on the anniversary', async () => {
    const { client, upgrade, end } = await live();
    const more = either('¥3,000', '¥3,300');
    expect(await billed(client)).toEqual([
      [
        'Paid',
        either(1800, 1980),
        [`${GB5} (21/06/2031 - 20/07/2031)`, 1500],
        ['Voice mail (21/06/2031 - 20/07/2031)', 300],
      ],
      [
        'Paid',
        either(1800, 1980),
        [`${GB5} (21/07/2031 - 20/08/2031)`, 1500],
        ['Voice mail (21/07/2031 - 20/08/2031)', 300],
      ],
      // 3,000 × 10 ÷ 30 + 3,000
      [
        'Paid',
        either(4000, 4400),
        [
          `Change from ${GB5} to ${GB50}: 2031-07-11 to 2031-07-20, 10 of 30 days at ${more} a month; 2031-07-21 to 2031-08-20, 31 of 31 days at ${more} a month`,
          4000,
        ],
      ],
      [
        'Paid',
        either(4800, 5280),
        [`${GB50} (21/08/2031 - 20/09/2031)`, 4500],
        ['Voice mail (21/08/2031 - 20/09/2031)', 300],
      ],
    ]);
    // 4,500 × 20 ÷ 31 = 2,903.2 and 300 × 20 ÷ 31 = 193.5, or with tax 3,193.5 and 212.9
    const credit = either(2904 + 194, 3194 + 213);
    const days = '2031-09-01 to 2031-09-20, 20 of 31 days';
    expect(await client.credits()).toEqual([
      [
        `End of ${GB50}: ${days} at -${either('¥4,500', '¥4,950')} a month. End of Voice mail: ${days} at -${either('¥300', '¥330')} a month`,
        credit,
      ],
    ]);
    expect(await client.charges()).toEqual(
      either([1800, 4000, 1800, 4800 - credit], [1980, 4400, 1980, 5280 - credit]),
    );
    expect(upgrade).toMatchObject({
      effectiveOn: '2031-07-11',
      amount: either(4000, 4400),
      monthlyPrice: either(4800, 5280),
    });
    expect(end).toMatchObject({ effectiveOn: '2031-09-01', amount: -credit, monthlyPrice: 0 });
  });

  test('by the calendar month', async () => {
    const { client, upgrade, end } = await live('prorata');
    expect(await billed(client)).toEqual([
      [
        'Paid',
        either(600, 660),
        [`${GB5} (21/06/2031 - 30/06/2031)`, 500],
        ['Voice mail (21/06/2031 - 30/06/2031)', 100],
      ],
      [
        'Paid',
        either(1800, 1980),
        [`${GB5} (01/07/2031 - 31/07/2031)`, 1500],
        ['Voice mail (01/07/2031 - 31/07/2031)', 300],
      ],
      // 3,000 × 21 ÷ 31 = 2,032.3, or with tax 2,235.5
      [
        'Paid',
        either(2032, 2235),
        [
          `Change from ${GB5} to ${GB50}: 2031-07-11 to 2031-07-31, 21 of 31 days at ${either('¥3,000', '¥3,300')} a month`,
          either(2032, 2031.82),
        ],
      ],
      [
        'Paid',
        either(4800, 5280),
        [`${GB50} (01/08/2031 - 31/08/2031)`, 4500],
        ['Voice mail (01/08/2031 - 31/08/2031)', 300],
      ],
      [
        'Cancelled',
        either(4800, 5280),
        [`${GB50} (01/09/2031 - 30/09/2031)`, 4500],
        ['Voice mail (01/09/2031 - 30/09/2031)', 300],
      ],
    ]);
    expect(await client.credits()).toEqual([]);
    expect(await client.charges()).toEqual(either([600, 1800, 2032, 4800], [660, 1980, 2235, 5280]));
    expect([upgrade.amount, end.amount]).toEqual([either(2032, 2235), 0]);
  });
});

describe('a plan change', () => {
  test("for the 1st is shown as it will be settled, and comes off that month's invoice", async () => {
    const client = await office.newClient('2031-06-01', 'prorata');
    const [plan] = await client.order([LARGE]);
    await client.editCard({ answer: 'decline' });
    const preview = await client.changePlan(plan, 'PASI_10G', '2031-07-01');
    await client.editCard({ answer: 'approve' });
    await client.waitUntil('2031-08-01');
    expect(preview).toMatchObject({ amount: 2100 - 4500, monthlyPrice: 2100 });
    expect(await client.charges()).toEqual([4500, 2100, 2100]);
  });

  test("keeps a staff discount's percentage, rounded down", async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { recurringamount: 4000 });
    await client.waitUntil('2031-07-11');
    await client.changePlan(plan, 'PASI_10G');
    await client.waitUntil('2031-07-18');
    // 2,100 × 4,000 ÷ 4,500 = 1,866.7, and (1,866 − 4,000) × 21 ÷ 31 = −1,445.6
    expect((await billed(client)).at(-1)).toEqual([
      'Unpaid',
      1866,
      [`${GB10} (01/08/2031 - 31/08/2031)`, 1866],
    ]);
    expect(await amounts(client)).toEqual([1446]);
  });

  test('and back again ends at the same discount', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { recurringamount: 4000 });
    await client.changePlan(plan, 'PASI_10G');
    expect((await client.changePlan(plan, 'PASI_50G')).monthlyPrice).toBe(4000);
  });

  test('in a first part month takes back what that month billed, though staff have cut the price since', async () => {
    const client = await office.newClient('2031-06-11', 'prorata');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { recurringamount: 3000 });
    await client.changePlan(plan, 'PASI_5G');
    // (1,000 − 4,500) × 20 ÷ 30 = −2,333.3
    expect(await amounts(client)).toEqual([2334]);
  });

  test('of a service that is billed by the year is left to staff, with the figures', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { billingcycle: 'Annually', recurringamount: 54_000 });
    expect((await client.cancel(plan)).amount).toBeUndefined();
    expect(await client.findings()).toMatchObject([
      {
        kind: 'change-unsettled',
        records: { serviceId: plan },
        detail: expect.stringMatching(/¥54,000.*Annually/),
      },
    ]);
    expect([await totals(client), await client.credits()]).toEqual([[['Paid', 4500]], []]);
  });
});

describe('no credit is given', () => {
  async function expectLeftToStaff(client, ...reasons) {
    expect(await client.credits()).toEqual([]);
    expect(await client.findings()).toMatchObject(
      reasons.map((why) => ({ kind: 'change-unsettled', detail: expect.stringMatching(why) })),
    );
  }

  test('for an upgrade whose invoice staff have refunded', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([SMALL]);
    await client.changePlan(plan, 'PASI_50G');
    await client.staff('patch', `invoices/${(await client.rows('invoices'))[1].id}`, { status: 'Refunded' });
    await client.changePlan(plan, 'PASI_5G');
    await expectLeftToStaff(client, /is Refunded/);
  });

  test('for a month that staff gave by moving the due date', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { nextduedate: '2031-08-21' });
    await client.cancel(plan, '2031-07-10');
    await expectLeftToStaff(client, /No invoice bills 2031-08-01/);
  });

  test('for days that an earlier change left to staff', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([LARGE]);
    await client.editService(plan, { nextduedate: '2031-08-21' });
    await client.changePlan(plan, 'PASI_5G');
    await client.editService(plan, { nextduedate: '2031-07-21' });
    await client.changePlan(plan, 'PASI_10G');
    await expectLeftToStaff(client, /No invoice bills/, /left to staff before/);
  });

  test('for a line that ended months before its plan', async () => {
    const client = await office.newClient('2031-06-01');
    const [plan] = await client.order([LARGE]);
    await client.loseLine(plan);
    await client.waitUntil('2031-10-05');
    await client.editService(plan, { status: 'Terminated' });
    await client.settleServices();
    await expectLeftToStaff(client, /from 2031-07-01.*too long ago/);
  });

  test("for more than a client paid after its group's discount", async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([LARGE]);
    const [{ id, items }] = await client.rows('invoices');
    await client.staff('patch', `invoices/${id}`, {
      items: [...items, { type: 'GroupDiscount', amount: -450 }],
    });
    await client.cancel(plan);
    await expectLeftToStaff(client, /client's group/);
  });
});

test('a due date that staff have moved back sets the period', async () => {
  const client = await office.newClient('2031-06-21');
  const [plan] = await client.order([SMALL]);
  await client.editService(plan, { nextduedate: '2031-07-06' });
  await client.changePlan(plan, 'PASI_50G');
  // 3,000 × 15 ÷ 30
  expect(await client.charges()).toEqual([1500, 1500]);
});

test.each(['approve', 'decline'])(
  'a paid option that the cron invoices as it is added is billed once for each day, if the card says %s',
  async (answer) => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([SMALL]);
    await client.waitUntil('2031-07-01');
    await client.editCard({ answer });
    await client.setOptions(plan, { voiceMailEnabled: true }, { beforeEachUpdate: () => client.cron() });
    await client.editCard({ answer: 'approve' });
    await client.waitUntil('2031-08-01');
    expect((await billed(client)).filter(([, , [text]]) => text.startsWith('Voice'))).toEqual([
      ['Paid', 300, ['Voice mail (01/07/2031 - 31/07/2031)', 300]],
      ['Paid', 300, ['Voice mail (01/08/2031 - 31/08/2031)', 300]],
    ]);
    expect(await client.charges()).toEqual([1500, 300, 1500, 300]);
  },
);

test('a paid option is billed by the day, and renews with its plan', async () => {
  const client = await office.newClient('2031-06-21');
  const [plan] = await client.order([SMALL]);
  await client.waitUntil('2031-07-01');
  const on = await client.setOptions(plan, { voiceMailEnabled: true, internationalRoamingEnabled: true });
  await client.waitUntil('2031-08-01');
  const off = await client.setOptions(plan, { voiceMailEnabled: false });
  await client.waitUntil('2031-08-21');
  expect((await billed(client)).slice(1)).toEqual([
    ['Paid', 200, ['Voice mail added: 2031-07-01 to 2031-07-20, 20 of 30 days at ¥300 a month', 200]],
    ['Paid', 1800, [`${GB5} (21/07/2031 - 20/08/2031)`, 1500], ['Voice mail (21/07/2031 - 20/08/2031)', 300]],
    ['Paid', 1500, [`${GB5} (21/08/2031 - 20/09/2031)`, 1500]],
  ]);
  // 300 × 20 ÷ 31 = 193.5
  expect(await amounts(client)).toEqual([194]);
  expect([on, off]).toMatchObject([
    { amount: 200, monthlyPrice: 1800 },
    { amount: -194, monthlyPrice: 1500 },
  ]);
});

describe('a first invoice', () => {
  test.each([
    // 4,500 × 3 ÷ 30
    ['plain', '2031-06-24', 4500 - 450],
    ['prorata', '2031-06-24', 1500 - 450],
    ['prorata-full-price', '2031-06-21', 1500],
    ['prorata-next-month', '2031-07-03', 4209],
  ])('under %s, for a line that is live on %s, is charged from that day', async (profile, liveOn, charge) => {
    const client = await office.newClient('2031-06-21', profile);
    await client.order([LARGE], { liveOn });
    expect(await client.charges()).toEqual([charge]);
  });

  test('that a promotion paid gives no credit back', async () => {
    const client = await office.newClient('2031-06-21');
    await client.staff('post', 'promotions', { code: 'FREEMONTH', value: 100, appliesto: [214] });
    const [plan] = await client.order([LARGE, 'SIM-ACTIVATION-FEE'], { promoCode: 'FREEMONTH' });
    await client.changePlan(plan, 'PASI_5G');
    await client.cancel(plan);
    expect([await client.charges(), await client.credits()]).toEqual([[3000], []]);
  });
});

describe('a client that staff merge meanwhile', () => {
  test('is credited for the days before its order went live', async () => {
    const client = await office.newClient('2031-06-21');
    let heir;
    await client.order([LARGE], {
      liveOn: '2031-06-24',
      meanwhile: async () => (heir = await client.merge()),
    });
    // 4,500 × 3 ÷ 30
    expect(await heir.charges()).toEqual([4500 - 450]);
  });

  test('is billed for the option that it has switched on', async () => {
    const client = await office.newClient('2031-06-21');
    const [plan] = await client.order([SMALL]);
    await client.waitUntil('2031-07-01');
    let heir;
    const meanwhile = async () => (heir = await client.merge());
    await client.setOptions(plan, { voiceMailEnabled: true }, { meanwhile });
    // 300 × 20 ÷ 30
    expect(await heir.charges()).toEqual([1500, 200]);
  });
});
