import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { lineFields, serviceTypes } from '../dist/cli/settings/service-names.js';
import { adoptionOf, candidateOf, rivalsOf } from '../dist/domain/lines/adoption.js';
import { numbersNamedBy } from '../dist/domain/lines/copies.js';
import { whyLost } from '../dist/domain/lines/ownership.js';
import { connectDatabase } from '../dist/store/connections.js';
import { lineRegistry } from '../dist/store/line-registry.js';
import { processes } from '../dist/store/processes.js';
import { createDatabase } from './support/services.js';

const NUMBER = '09012345678';
const OTHER = '08087654321';
const CATALOG = [
  { whmcsProductId: 214, orderType: 'SIM', itemClass: 'Service' },
  { whmcsProductId: 231, orderType: 'SIM', itemClass: 'Add-on' },
  { whmcsProductId: 181, orderType: 'Internet', itemClass: 'Service' },
];

const service = (values) => ({
  id: 1,
  clientId: 7,
  productId: 214,
  productName: 'Plan',
  groupName: 'Mobile',
  status: 'Active',
  domain: NUMBER,
  notes: '',
  ...values,
});
const live = (values) => ({ msisdn: NUMBER, state: 'active', eid: '1111', iccid: '2222', ...values });

describe('the rules', () => {
  test.each([
    [{ domain: '090-1234-5678' }, [NUMBER]],
    [{ domain: '+81 90 1234 5678' }, [NUMBER]],
    [{ domain: 'example.jp', notes: `Prefers mail\r\nLine: ${NUMBER} (lost once)\r\n` }, [NUMBER]],
    [{ domain: '', notes: 'Line：０９０ １２３４ ５６７８ 2nd phone' }, [NUMBER]],
    [{ domain: '', lineFields: { msisdn: { value: NUMBER } } }, [NUMBER]],
    [{ notes: `Line: ${OTHER}` }, [NUMBER, OTHER]],
    [{ domain: '03-1234-5678', notes: `Call ${OTHER}` }, []],
  ])('the numbers named by %j', (values, numbers) => {
    expect(numbersNamedBy(service(values))).toEqual(numbers);
  });

  test.each([
    ['a billed plan', {}, NUMBER],
    ['a terminated plan', { status: 'Terminated' }, NUMBER],
    ['a product that nothing knows', { productId: 1 }, NUMBER],
    ['an add-on', { productId: 231 }, 'no-line'],
    ['an Internet plan', { productId: 181 }, 'no-line'],
    ['an add-on by its name', { productId: 1, productName: '留守番電話' }, 'no-line'],
    ['an add-on by the settings', { productId: 1, configuredType: 'Add-on' }, 'no-line'],
    ['a plan by the settings', { productId: 1, productName: 'Option A', configuredType: 'SIM' }, NUMBER],
    ['a fraudulent plan', { status: 'Fraud' }, 'no-line'],
    ['a plan with two numbers', { notes: `Line: ${OTHER}` }, 'several-numbers'],
  ])('%s as a candidate', (_, values, expected) => {
    const candidate = candidateOf(service(values), undefined, CATALOG);
    expect(candidate.msisdn ?? candidate).toBe(expected);
  });

  test('an ended service that has had a line is a candidate for that number alone', () => {
    const candidate = candidateOf(service({ status: 'Terminated' }), { msisdn: OTHER }, CATALOG);
    expect(candidate.msisdn).toBe(OTHER);
  });

  const ended = { endReason: 'line-ended', eid: '1111' };
  test.each([
    ['a live line with no owner', {}, 'adopted'],
    ['no line', { line: undefined }, 'ended'],
    ['a pending line', { line: live({ state: 'pending' }) }, 'not-live'],
    ["another client's line", { owner: { serviceId: 2, clientId: 8 } }, 'owned'],
    ['a claimed number', { owner: { clientId: 7 } }, 'owned'],
    ['its own line, restored', { former: ended }, 'adopted'],
    ["its number's next line", { former: { ...ended, eid: '9999' } }, 'former-owner'],
    ['a line that nothing shows to be its own', { former: { endReason: 'line-ended' } }, 'former-owner'],
    ['a line that staff took from it', { former: { ...ended, endReason: 'reassigned' } }, 'former-owner'],
  ])('a candidate for %s', (_, evidence, expected) => {
    const verdict = adoptionOf(candidateOf(service(), undefined, CATALOG), { line: live(), ...evidence });
    expect(verdict.line ? 'adopted' : verdict).toBe(expected);
  });

  test('only a billed plan, or the billed owner, is a rival', () => {
    const services = [
      service(),
      service({ id: 2, status: 'Suspended', domain: '', notes: `Line: ${NUMBER}` }),
      service({ id: 3, status: 'Cancelled' }),
      service({ id: 4, productId: 231 }),
      service({ id: 5, domain: '' }),
    ];
    const rivals = rivalsOf({ msisdn: NUMBER, serviceId: 1, replaces: { serviceId: 5 } }, services, CATALOG);
    expect(rivals.map(({ id }) => id)).toEqual([2, 5]);
  });

  test.each([
    [{ eid: '1111', iccid: '3333' }, [], undefined],
    [{ eid: '**11' }, [], undefined],
    [{}, [], undefined],
    [{ eid: '9999' }, [{ eid: '1111' }], undefined],
    [{ eid: '9999', iccid: '2222' }, [{}], 'other-sim'],
    [{ iccid: '**33' }, [], 'other-sim'],
  ])('a line that was on %j, with the reissues %j', (sim, reissued, reason) => {
    expect(whyLost(sim, live(), reissued)).toBe(reason);
  });
});

describe('the settings', () => {
  test.each([
    ['SIM Number,Serial Number,EID', ['SIM Number', 'Serial Number', 'EID']],
    ['電話番号，, EID', ['電話番号', '', 'EID']],
    ['a,b,c,d', undefined],
  ])('WHMCS_LINE_FIELDS=%s', (value, names) => {
    expect(lineFields.safeParse(value).data).toEqual(names);
  });

  test.each([
    ['光回線:Internet,Mobile:SIM', { 光回線: 'Internet', Mobile: 'SIM' }],
    ['Extra: Voice ： add-on,', { 'Extra: Voice': 'Add-on' }],
    ['Mobile', undefined],
    ['Mobile:Phone', undefined],
  ])('WHMCS_SERVICE_TYPES=%s', (value, types) => {
    expect(serviceTypes.safeParse(value).data).toEqual(types && Object.entries(types));
  });
});

describe('the table', () => {
  let db;
  let registry;
  beforeAll(async () => {
    const { DATABASE_URL } = JSON.parse(process.env.KAITSU_TEST_SERVICES).env;
    const name = `t${randomBytes(5).toString('hex')}`;
    db = connectDatabase(await createDatabase(DATABASE_URL, name, 'migrated'), console);
    registry = lineRegistry(db);
  });
  beforeEach(() => db.$executeRaw`TRUNCATE line_ownerships, writes, line_operations, processes`);
  afterAll(() => db.$disconnect());

  const insert = (msisdn, serviceId) =>
    db.lineOwnership.create({ data: { msisdn, serviceId, clientId: 7, startedAt: new Date() } });

  test('refuses a second owner of a number, and a second line of a service', async () => {
    await insert(NUMBER, 1);
    await expect(insert(NUMBER, 2)).rejects.toMatchObject({ code: 'P2002' });
    await expect(insert(OTHER, 1)).rejects.toMatchObject({ code: 'P2002' });
    await registry.noteLine(await registry.lineOf(1), live({ state: 'cancelled' }));
    await Promise.all([insert(NUMBER, 2), insert(OTHER, 1)]);
    expect(await registry.lineOf(1)).toMatchObject({ msisdn: OTHER, endReason: undefined });
  });

  test('of racing claims one wins, and an attempt that is being undone gets none', async () => {
    const attempts = await Promise.all(['a', 'b', 'c'].map((id) => processes(db).open(`order-${id}`)));
    const claim = (attempt) => registry.claim(NUMBER, attempt);
    await Promise.all(attempts.map(claim));
    const [winner, ...others] = await registry.ofNumbers([NUMBER]);
    expect(others).toEqual([]);

    const attempt = attempts.find(({ process }) => process === `order-${winner.sfOrderId}`);
    await processes(db).close(attempt);
    await registry.release(attempt);
    await claim(attempt);
    expect(await registry.ownerOf(NUMBER)).toBeUndefined();
  });

  test('a service whose line was first seen ended does not adopt the next one', async () => {
    const candidate = candidateOf(service(), undefined, CATALOG);
    expect(await registry.consider(candidate, async () => live({ state: 'cancelled' }))).toBe('ended');
    expect(await registry.consider(candidate, async () => live({ eid: '9999' }))).toBe('former-owner');
  });

  test("an owner whose SIM is not known does not learn it from a rival's reading", async () => {
    await insert(NUMBER, 2);
    const candidate = candidateOf(service({ clientId: 8 }), undefined, CATALOG);
    expect(await registry.consider(candidate, async () => live())).toBe('owned');
    expect(await registry.ownerOf(NUMBER)).toMatchObject({ serviceId: 2, eid: undefined });
  });

  test('the migration registers what the ledger and the operations show', async () => {
    let minute = 0;
    const write = (key, result, more) =>
      db.write.create({
        data: {
          key,
          result,
          state: 'done',
          irreversible: false,
          send: 1,
          sentAt: new Date(++minute),
          ...more,
        },
      });
    async function activated(order, msisdn, planId, { isStored = true, state = 'done' } = {}) {
      const attempt = { processId: `order-${order}`, generation: 2 };
      const serviceIds = { fee: planId - 1, plan: planId };
      await write(`order-${order}-g2.whmcs-order`, { clientId: planId / 10, serviceIds }, attempt);
      await write(`order-${order}-g2.line`, msisdn, { ...attempt, state });
      if (isStored) await write(`service-${planId}.line`, true);
    }
    const cancelled = (serviceId, msisdn) =>
      db.lineOperation.create({
        data: {
          id: `cancel-${serviceId}`,
          serviceId,
          kind: 'cancel',
          status: 'completed',
          ...Object.fromEntries(['requestedAt', 'dueAt', 'endedAt'].map((field) => [field, new Date()])),
          operation: { subscription: { msisdn, clientId: serviceId / 10 } },
          lineBefore: live({ msisdn }),
        },
      });
    await activated('A', NUMBER, 10);
    await activated('B', NUMBER, 20);
    await activated('C', OTHER, 30);
    await cancelled(30, OTHER);
    await activated('D', '07011112222', 40, { isStored: false });
    await activated('E', '07033334444', 50, { isStored: false, state: 'void' });
    await cancelled(60, '07055556666');

    const migration = readFileSync('prisma/migrations/0004_line_registry/migration.sql', 'utf8');
    await db.$executeRawUnsafe(migration.slice(migration.indexOf('WITH activated')));
    expect(await db.lineOwnership.findMany({ orderBy: { clientId: 'asc' } })).toMatchObject([
      { msisdn: NUMBER, serviceId: 10, clientId: 1, sfOrderId: 'A', endReason: 'passed-on' },
      { msisdn: NUMBER, serviceId: 20, attemptKey: 'order-B-g2', endReason: null },
      { msisdn: OTHER, serviceId: 30, eid: '1111', endReason: 'line-ended' },
      { msisdn: '07011112222', serviceId: null, sfOrderId: 'D', endReason: null },
      { msisdn: '07055556666', serviceId: 60, sfOrderId: null, endReason: 'line-ended' },
    ]);
  });
});
