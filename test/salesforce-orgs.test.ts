// The Salesforce client against each kind of org that the sandbox plays.
import { jest } from '@jest/globals';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { register } from 'prom-client';
import { salesforceSettings } from '../dist/cli/settings/salesforce.js';
import { accountLinks, isAccountLost } from '../dist/providers/account-links.js';
import { fieldMap } from '../dist/providers/salesforce/field-map.js';
import { createSalesforce } from '../dist/providers/salesforce/index.js';
import { valueMap, valueMapProblems } from '../dist/providers/salesforce/values.js';
import { PRICEBOOK_ID, startSandbox } from '../dist/sandbox/index.js';
import { OWN_WORDS } from '../dist/sandbox/salesforce/words.js';
import { freePort } from './support/ports.js';
import { sandboxClient } from './support/sandbox.js';

const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const cleanUps = [];
afterEach(async () => {
  jest.restoreAllMocks();
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kaitsu-org-'));
  cleanUps.push(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function startOrg(profile = 'plain', settings = {}, dataDir = newFolder()) {
  const port = await freePort();
  const { close } = await startSandbox({
    port,
    smtpPort: await freePort(),
    pubsub: { port: await freePort(), keepAliveMs: 60_000 },
    dataDir,
    flow: 'none',
    profile: [],
    onError: console.error,
    credentials: { sfClientId: 'client', sfUsername: 'user', sfPublicKey: publicKey },
  });
  cleanUps.push(close);
  const loginUrl = `http://127.0.0.1:${port}`;
  const sandbox = sandboxClient(loginUrl);
  await sandbox.profile(profile);
  const salesforce = createSalesforce({
    loginUrl,
    audience: 'audience',
    clientId: 'client',
    username: 'user',
    privateKey,
    pricebookId: PRICEBOOK_ID,
    fields: fieldMap.parse({}),
    supportEmail: 'support@example.jp',
    timeoutMs: 30_000,
    ...settings,
  });
  const records = async (type) => (await sandbox.state()).salesforce[type];
  return { sandbox, salesforce, records };
}

const NAGOYA = {
  address1: '栄3-1',
  city: '名古屋市中区',
  state: '愛知県',
  postcode: '460-0008',
  country: 'JP',
};

const signUp = ({ salesforce }, address = NAGOYA, more = {}) =>
  salesforce.createAccount(randomUUID(), {
    email: `${randomUUID()}@example.jp`,
    firstName: '花子',
    lastName: '山田',
    address,
    ...more,
  });

async function order({ salesforce }, accountId, address = NAGOYA) {
  const products = (await salesforce.listProducts()).filter(({ sku }) => sku === 'VPN-ACTIVATION-FEE');
  const cart = { orderType: 'VPN', configurations: { activationType: 'Immediate' } };
  return salesforce.createOrder(randomUUID(), { accountId, address, cart, products });
}

describe('an address', () => {
  test.each([
    ['plain', { BillingCountry: 'JP', BillingState: '愛知県', BillingCity: '名古屋市中区' }],
    ['state-picklists', { BillingCountry: 'Japan', BillingState: 'Aichi', BillingStateCode: '05' }],
    ['handmade-picklists', { BillingCountry: '日本', BillingState: '愛知県', BillingStateCode: 'KEN1' }],
    ['no-prefectures', { BillingCountry: 'Japan', BillingState: null, BillingCity: '愛知県 名古屋市中区' }],
  ])('in Aichi is stored, and read back as it was, under %s', async (profile, stored) => {
    const org = await startOrg(profile);
    const account = await signUp(org);
    await order(org, account.id);
    expect(await org.records('Account')).toMatchObject([stored]);
    expect(await org.records('Order')).toMatchObject([stored]);
    expect(account.address).toEqual(NAGOYA);
  });

  test.each([
    [{ state: 'Aomori' }, { BillingState: 'Aomori', BillingStateCode: '23' }],
    [{ state: '秋田県' }, { BillingState: 'Akita', BillingStateCode: '02' }],
    [{ state: '東京都' }, { BillingState: 'Tokyo', BillingCountryCode: 'JP' }],
    [{ state: 'Hebei' }, { BillingState: null, BillingCity: 'Hebei 名古屋市中区' }],
    [{ state: '23' }, { BillingState: null, BillingCountryCode: 'JP' }],
    [
      { state: 'CA', country: 'US' },
      { BillingState: 'California', BillingCountryCode: 'US' },
    ],
    [
      { state: 'Otago', country: 'NZ' },
      { BillingCountry: null, BillingCity: 'Otago 名古屋市中区' },
    ],
  ])('with %j never blocks an Account', async (place, stored) => {
    const org = await startOrg('state-picklists');
    await signUp(org, { ...NAGOYA, ...place });
    expect(await org.records('Account')).toMatchObject([stored]);
  });

  test('fits picklists that are switched on, changed and switched off while Kaitsu runs', async () => {
    const org = await startOrg();
    for (const profile of ['plain', 'state-picklists', 'handmade-picklists', 'plain']) {
      await org.sandbox.profile(profile);
      await order(org, (await signUp(org)).id);
    }
    const states = ['愛知県', 'Aichi', '愛知県', '愛知県'].map((BillingState) => ({ BillingState }));
    expect(await org.records('Account')).toMatchObject(states);
    expect(await org.records('Order')).toMatchObject(states);
  });

  test('costs one describe, however many are written', async () => {
    const org = await startOrg('strict');
    await Promise.all([signUp(org), signUp(org)]);
    await signUp(org);
    expect(
      (await org.sandbox.calls()).filter(({ operation }) => operation === 'describe Account'),
    ).toHaveLength(1);
  });
});

test('a duplicate rule that only warns lets a namesake in', async () => {
  const org = await startOrg('duplicate-warning');
  await signUp(org);
  await signUp(org);
  expect(await org.records('Account')).toHaveLength(2);
});

test('a Case about nobody passes an auto-response rule', async () => {
  const org = await startOrg('auto-response');
  await org.salesforce.createCase('key', { subject: 's', description: 'd', origin: 'Portal Automation' });
  expect(await org.records('Case')).toMatchObject([{ SuppliedEmail: 'support@example.jp', ContactId: null }]);
});

test("a migrated client's long name is cut to fit", async () => {
  const { firstName } = await signUp(await startOrg(), NAGOYA, { firstName: 'あ'.repeat(60) });
  expect(firstName).toHaveLength(40);
});

test('a Case leaves out the Contact where the user may not set it', async () => {
  const org = await startOrg();
  const [party] = await org.salesforce.findCaseParties((await signUp(org)).id);
  for (const profile of ['plain', 'no-case-contact']) {
    await org.sandbox.profile(profile);
    await org.salesforce.createCase(profile, {
      subject: 's',
      description: 'd',
      origin: 'Portal Website',
      ...party,
    });
  }
  const cases = await org.records('Case');
  expect(cases.map(({ ContactEmail }) => ContactEmail)).toEqual([party.email, null]);
});

test('an optional field reads as empty while the org lacks it, and is read once it is deployed', async () => {
  const { sandbox, salesforce } = await startOrg('old-metadata');
  const counts = async () =>
    (await salesforce.listProducts())
      .filter(({ sku }) => /INSTALL-\d+M$/.test(sku))
      .map(({ instalmentCount }) => instalmentCount);
  expect([await counts(), await counts()]).toEqual(Array(2).fill([undefined, undefined]));
  expect((await sandbox.calls()).filter(({ operation }) => operation.startsWith('describe'))).toHaveLength(1);

  await sandbox.profile('plain');
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 6 * 60_000);
  expect(await counts()).toEqual([12, 24]);
});

test('signups move to another person record type when theirs is taken away', async () => {
  const org = await startOrg();
  await signUp(org);
  const [{ RecordTypeId }] = await org.records('Account');
  const other = { Name: 'Home', DeveloperName: 'Home', SobjectType: 'Account', IsPersonType: true };
  const otherId = await org.sandbox.create('RecordType', { ...other, IsActive: true });
  await org.sandbox.edit('RecordType', RecordTypeId, { IsActive: false });
  await signUp(org);
  expect(await org.records('Account')).toMatchObject([{ RecordTypeId }, { RecordTypeId: otherId }]);
});

test('a journal from before the sandbox had Contacts gives each person one', async () => {
  const folder = newFolder();
  const Id = '001Kt0000000001IAA';
  const person = {
    RecordTypeId: '012Kt0000000002IAA',
    IsPersonAccount: true,
    Name: '山田',
    FirstName: null,
    LastName: '山田',
    PersonEmail: null,
  };
  const recordType = { Id: person.RecordTypeId, IsPersonType: true };
  const entries = [
    ['salesforce.RecordType', recordType.Id, recordType],
    ['salesforce.Account', Id, { Id, ...person }],
  ];
  writeFileSync(join(folder, 'sandbox.jsonl'), `${JSON.stringify(entries)}\n`);
  const org = await startOrg('strict', {}, folder);
  const [{ contactId }] = await org.salesforce.findCaseParties(Id);
  expect(await org.records('Contact')).toMatchObject([{ Id: contactId, AccountId: Id }]);
});

test.each([
  ['FIELD_CUSTOM_VALIDATION_EXCEPTION', 'misconfigured'],
  ['REQUIRED_FIELD_MISSING', 'misconfigured'],
  ['FIELD_INTEGRITY_EXCEPTION', 'misconfigured'],
  ['INVALID_OR_NULL_FOR_RESTRICTED_PICKLIST', 'misconfigured'],
  ['INSUFFICIENT_ACCESS_OR_READONLY', 'misconfigured'],
  ['CANNOT_EXECUTE_FLOW_TRIGGER', 'misconfigured'],
  ['STRING_TOO_LONG', 'misconfigured'],
  ['A_CODE_OF_NEXT_YEAR', 'misconfigured'],
  ['INVALID_EMAIL_ADDRESS', 'refused'],
  ['UNABLE_TO_LOCK_ROW', 'passing'],
])('a write that gets %s is %s', async (code, kind) => {
  const org = await startOrg();
  await org.sandbox.fault({ provider: 'salesforce', operation: 'create Account', fault: 'refuse', code });
  await expect(signUp(org)).rejects.toMatchObject({ reason: code, fault: { kind } });
});

describe('a value map', () => {
  test('is all that an org with its own words needs', async () => {
    const org = await startOrg('own-words', { values: valueMap.parse(OWN_WORDS) });
    const usual = await (await startOrg()).salesforce.listProducts();
    expect(await org.salesforce.listProducts()).toEqual(usual);

    const id = await order(org, (await signUp(org)).id);
    expect(await org.records('Order')).toMatchObject([{ Status: '審査中', Activation_Status__c: '未着手' }]);
    await org.sandbox.edit('Order', id, { Status: '承認済' });
    expect(await org.salesforce.listUnstartedOrders()).toMatchObject([{ id }]);
    expect(await org.salesforce.findOrder(id)).toMatchObject({
      status: 'Approved',
      items: [{ billingCycle: 'Onetime' }],
    });
  });

  test('writes its first word, and finds all of them', async () => {
    const values = valueMap.parse({
      Case: { Origin: { 'Portal Website': ['Portal Support', 'Portal Website'] } },
    });
    const { sandbox, salesforce, records } = await startOrg('plain', { values });
    await sandbox.create('Case', { Origin: 'Portal Website' });
    await sandbox.create('Case', { Origin: 'Phone' });
    await salesforce.createCase('key', { subject: 's', description: 'd', origin: 'Portal Website' });
    expect((await records('Case')).at(-1).Origin).toBe('Portal Support');
    expect(await salesforce.findCases({ origin: 'Portal Website' })).toHaveLength(2);
  });

  test("does not take the org's own Approved for ours, once ours is mapped to another word", async () => {
    const org = await startOrg('plain', {
      values: valueMap.parse({ Order: { Status: { Approved: 'Reactivate' } } }),
    });
    const id = await order(org, (await signUp(org)).id);
    await org.sandbox.approve(id);
    expect((await org.salesforce.findOrder(id)).status).toBe('Approved (unmapped)');
    expect(await org.salesforce.listUnstartedOrders()).toEqual([]);
  });

  test.each([
    [OWN_WORDS, []],
    [{ Order: { Status: { Rejected: '中止', Cancelled: '中止' } } }, []],
    [{ Order: { Kind__c: { SIM: 'Mobile' } } }, []],
    [{ Order: { EID__c: { a: 'b' } } }, [/Order.EID__c is not a picklist/]],
    [{ constructor: { name: { a: 'b' } } }, [/is not a picklist/]],
    [{ Order: { Status: { Aproved: 'OK' } } }, [/no value "Aproved"/]],
    [{ Case: { Origin: { 'Portal Website': 'Web', 'Portal Automation': 'web' } } }, [/one word for both/]],
  ])('%j has the problems %s', (map, problems) => {
    const fields = fieldMap.parse({ Order: { Order_Type__c: 'Kind__c' } });
    expect(valueMapProblems(valueMap.parse(map), fields)).toEqual(
      problems.map((text) => expect.stringMatching(text)),
    );
  });
});

test.each([
  [{ SF_ORDER_DONE_STATUS: 'cancelled' }, /SF_ORDER_DONE_STATUS: must be a status that means nothing else/],
  [{ SF_ORDER_DONE_STATUS: '承認済', SF_VALUE_MAP_PATH: OWN_WORDS }, /SF_ORDER_DONE_STATUS/],
  [{ SF_VALUE_MAP_PATH: { Order: { Status: { Aproved: 'OK' } } } }, /SF_VALUE_MAP_PATH: .*"Aproved"/],
])('settings that could not work stop the start (%#)', ({ SF_VALUE_MAP_PATH = {}, ...more }, message) => {
  const maps = {
    SF_FIELD_MAP_PATH: fieldMap.parse({}),
    SF_VALUE_MAP_PATH: valueMap.parse(SF_VALUE_MAP_PATH),
  };
  expect(() => salesforceSettings({ ...maps, ...more })).toThrow(message);
});

describe('a done status that locks the Order', () => {
  async function fulfilled() {
    const org = await startOrg('locked-orders', { doneStatus: 'Processed' });
    const id = await order(org, (await signUp(org)).id);
    const [item] = await org.records('OrderItem');
    const writeBack = (orderId = 7) =>
      org.salesforce.markActivated(id, { orderId, serviceIds: { [item.Id]: 8 } });
    await writeBack();
    return { ...org, id, writeBack };
  }

  test('can be written twice, and lets the same results be written again', async () => {
    const { salesforce, records, id, writeBack } = await fulfilled();
    await salesforce.markDone(id);
    await salesforce.markDone(id);
    await writeBack();
    await expect(writeBack(9)).rejects.toMatchObject({ reason: 'ENTITY_IS_LOCKED' });
    expect(await records('Order')).toMatchObject([{ Status: 'Processed', WHMCS_Order_ID__c: '7' }]);
  });

  test('is not written over a cancellation', async () => {
    const { sandbox, salesforce, records, id } = await fulfilled();
    await sandbox.edit('Order', id, { Status: 'Cancelled' });
    await salesforce.markDone(id);
    expect(await records('Order')).toMatchObject([{ Status: 'Cancelled' }]);
  });
});

test("the sweep finds a portal Order that staff activated, but not the org's own, nor one that is done", async () => {
  const org = await startOrg('locked-orders', { doneStatus: 'Processed' });
  const { id: accountId } = await signUp(org);
  const [activated, done, own] = [
    await order(org, accountId),
    await order(org, accountId),
    await order(org, accountId),
  ];
  await org.sandbox.edit('Order', own, { Portal_Key__c: null });
  for (const id of [activated, own]) await org.sandbox.edit('Order', id, { Status: 'Activated' });
  await org.sandbox.edit('Order', done, { Status: 'Processed' });
  expect(await org.salesforce.listUnstartedOrders()).toMatchObject([{ id: activated }]);
  expect(await org.salesforce.findOrders({ accountId })).toMatchObject([
    { isPortalOrderActivated: true, hasDoneStatus: false },
    { hasDoneStatus: true },
    { isPortalOrderActivated: false },
  ]);
});

describe('the daily quota', () => {
  const aMinuteOn = () => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);

  async function orgAt(used, quota) {
    const onLow = jest.fn();
    const org = await startOrg('small-quota', { quota: { ...quota, onLow } });
    const setUsed = (used) => org.sandbox.http.put('/sandbox/salesforce/quota', { used, allowed: 100 });
    await setUsed(used);
    const read = () =>
      org.salesforce.findCaseId('key').then(
        () => 'read',
        ({ fault }) => fault.code,
      );
    const calls = async () =>
      (await org.sandbox.calls()).filter(({ operation }) => operation !== 'token').length;
    return { onLow, setUsed, read, calls };
  }

  test.each([
    ['is used up', 99, {}, 2],
    ['is down to the reserve', 90, { reservePercent: 10, sparesReserve: true }, 1],
  ])('holds calls while it %s, probes, and lifts unaided', async (_, used, quota, callsMade) => {
    const { onLow, setUsed, read, calls } = await orgAt(used, quota);
    expect(await read()).toBe('read');
    for (let times = 0; times < 5; times++) expect(await read()).toBe('SALESFORCE_UNAVAILABLE');
    expect(await calls()).toBe(callsMade);

    aMinuteOn();
    expect(await Promise.all([read(), read()])).toEqual(Array(2).fill('SALESFORCE_UNAVAILABLE'));
    expect(await calls()).toBe(callsMade + 1);

    await setUsed(0);
    aMinuteOn();
    expect(await read()).toBe('read');
    expect(onLow).toHaveBeenCalledTimes(1);
  });

  test('lets runs use the reserve, and shows as metrics', async () => {
    const { read } = await orgAt(95, { reservePercent: 10 });
    expect([await read(), await read()]).toEqual(['read', 'read']);
    const metrics = await register.getSingleMetricAsString('kaitsu_salesforce_daily_api_calls');
    expect(metrics).toContain('{count="used"} 97');
    expect(metrics).toContain('{count="allowed"} 100');
  });

  test('is not confused with the limit on long calls at once', async () => {
    const { sandbox, salesforce } = await startOrg();
    const refusal = { code: 'REQUEST_LIMIT_EXCEEDED', message: 'ConcurrentPerOrgLongTxn Limit exceeded.' };
    await sandbox.fault({
      provider: 'salesforce',
      operation: 'query',
      fault: 'refuse',
      times: 1,
      ...refusal,
    });
    await expect(salesforce.findCaseId('key')).rejects.toMatchObject({ fault: { kind: 'passing' } });
    expect(await salesforce.findCaseId('key')).toBeUndefined();
  });
});

describe('a stored Account id', () => {
  async function linked() {
    const org = await startOrg('duplicate-warning');
    const [first, second, third] = [await signUp(org), await signUp(org), await signUp(org)];
    const user = { id: 'user', email: first.email, whmcsClientId: 5, sfAccountId: first.id };
    const users = [user];
    const findByAccount = async (id) => users.find(({ sfAccountId }) => sfAccountId === id);
    const links = accountLinks(org.salesforce, {
      findByAccount,
      moveToAccount: async (_, id) => !(await findByAccount(id)) && Boolean((user.sfAccountId = id)),
    });
    const merge = (loser, { id }) =>
      org.sandbox.http.post(`/sandbox/salesforce/Account/${loser.id}/merge`, { into: id });
    const remove = ({ id }) => org.sandbox.http.delete(`/sandbox/salesforce/Account/${id}`);
    return { org, first, second, third, user, users, links, merge, remove };
  }

  test.each([
    ['a write', ({ org, links, first }) => links.write(first.id, (id) => order(org, id))],
    ['an update', ({ org, links, first }) => links.write(first.id, org.salesforce.clearEligibility)],
    ['a read', ({ org, links, first }) => links.read(first.id, org.salesforce.findOpenRequests)],
    ["a look for the winner's user", ({ links, third }) => links.ownerOf(third.id)],
  ])('is followed through two merges by %s', async (_, use) => {
    const scene = await linked();
    await scene.merge(scene.first, scene.second);
    await scene.merge(scene.second, scene.third);
    await use(scene);
    expect(scene.user.sfAccountId).toBe(scene.third.id);
  });

  test("is not moved to another user's Account", async () => {
    const { first, second, user, users, links, merge } = await linked();
    users.push({ id: 'other', sfAccountId: second.id });
    await merge(first, second);
    expect(await links.follow(first.id).catch(isAccountLost)).toBe(true);
    expect(user.sfAccountId).toBe(first.id);
  });

  test('that is deleted is lost, until an Account has both the email and the WHMCS client', async () => {
    const { org, first, second, links, remove } = await linked();
    await remove(first);
    await org.sandbox.edit('Account', second.id, { PersonEmail: first.email });
    expect(await links.follow(first.id).catch(isAccountLost)).toBe(true);
    await org.sandbox.edit('Account', second.id, { WHMCS_Client_ID__c: '5' });
    expect(await links.follow(first.id)).toBe(second.id);
  });
});
