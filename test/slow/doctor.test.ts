import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fieldProblems } from '../../cli/doctor/fields.ts';
import { startSandboxFor } from '../../dist/cli/stack/sandbox.js';
import { SCHEDULES } from '../../dist/temporal/schedules.js';
import { kaitsu } from '../support/command.js';
import { ok } from '../support/http.js';
import { freePort } from '../support/ports.js';
import { sandboxClient } from '../support/sandbox.js';
import { createDatabase } from '../support/services.js';
import { isolate, sharedServices } from '../support/stack.js';

let settings, env, client, server, sandbox;

beforeAll(async () => {
  ({ settings, env, client } = await isolate());
  server = await startSandboxFor(settings, env);
  sandbox = sandboxClient(env.SF_LOGIN_URL);
  for (const { scheduleId } of SCHEDULES) await client.schedule.getHandle(scheduleId).unpause();
});
afterAll(() => Promise.all([server.close(), client.connection.close()]));

/** The exit status, and what is printed for each check by its status and name. */
async function doctor(changes = {}) {
  const command = kaitsu(['doctor'], { ...env, ...changes });
  const status = await command.ended;
  const report = { ok: {}, FAIL: {}, skip: {} };
  for (const [, outcome, name, lines] of command.output.matchAll(/^(ok|FAIL|skip) +(.+)\n((?: .+\n)*)/gm))
    report[outcome][name] = lines;
  return { status, output: command.output, ...report };
}

const saying = (...parts) => expect.stringMatching(new RegExp(parts.join('[^]*')));

test('passes a sound installation, and changes nothing', async () => {
  const client = { email: 'linked@example.jp', customfields: { 198: 'C-1' } };
  const { id } = ok(await sandbox.http.post('/sandbox/whmcs/clients', client));
  await sandbox.create('Account', {
    LastName: '山田',
    Customer_Number__c: 'C-1',
    WHMCS_Client_ID__c: String(id),
  });
  const before = await sandbox.state();

  const { status, output, FAIL, skip } = await doctor({ NODE_ENV: 'production' });
  expect({ status, FAIL, skip }).toEqual({ status: 0, FAIL: {}, skip: {} });
  expect(output).toContain('ok    Salesforce Pub/Sub /data/ChangeEvents');
  expect(await sandbox.state()).toEqual(before);
  expect(await sandbox.mail()).toEqual([]);
});

test('says what to change for each mistake in the set-up', async () => {
  const { Product2 } = (await sandbox.state()).salesforce;
  const edit = (sku, fields) =>
    sandbox.edit('Product2', Product2.find(({ StockKeepingUnit }) => StockKeepingUnit === sku).Id, fields);
  await edit('INTERNET-INSTALL-SINGLE', { Mutually_Exclusive__c: 'INTERNET-INSTALL-12M' });
  await edit('INTERNET-ADDON-HIKARI-DENWA-INSTALL', { Billing_Cycle__c: null });
  await edit('INTERNET-GOLD-APT-1G', { Portal_ConfigOptions_JSON__c: '{11: 32}' });
  await edit('SIM-DATA-ONLY-5GB', { WHMCS_Product_Id__c: 9999, Freebit_Plan_Code__c: null });
  await edit('VPN-ACTIVATION-FEE', { WHMCS_Product_Id__c: null });
  await client.schedule.getHandle('sweep').pause();
  await client.schedule.getHandle('reconciliation').delete();
  await client.connection.operatorService.removeSearchAttributes({
    namespace: env.TEMPORAL_NAMESPACE,
    searchAttributes: ['SfAccountId'],
  });
  const fieldMap = join(settings.DATA_DIR, 'fields.json');
  writeFileSync(
    fieldMap,
    JSON.stringify({ Order: { EID__c: 'Nowhere__c' }, Case: { Portal_Key__c: 'Subject' } }),
  );

  const { status, FAIL } = await doctor({
    DATABASE_URL: await createDatabase(sharedServices().env.DATABASE_URL, `${env.TEMPORAL_NAMESPACE}_empty`),
    SF_FIELD_MAP_PATH: fieldMap,
    WHMCS_PAYMENT_METHOD: 'paypal',
    WHMCS_CUSTOMER_NUMBER_FIELD_ID: '7',
    FREEBIT_OEM_KEY: 'wrong',
  });
  expect(status).toBe(1);
  expect(FAIL).toEqual({
    'Postgres migrations': saying('kaitsu migrate'),
    'Temporal search attributes': saying('SfAccountId is missing'),
    'Temporal schedules': saying('sweep is paused', 'reconciliation is missing'),
    'Salesforce Case fields': saying('Case.Subject is not unique'),
    'Salesforce Order fields': saying('Order.Nowhere__c is missing', 'SF_FIELD_MAP_PATH'),
    'Salesforce products': expect.any(String),
    'WHMCS gateway': saying('WHMCS_PAYMENT_METHOD', 'stripe, banktransfer'),
    'WHMCS product ids': saying('SIM-DATA-ONLY-5GB names product 9999', 'VPN-ACTIVATION-FEE names no'),
    'WHMCS customer-number field': saying('WHMCS_CUSTOMER_NUMBER_FIELD_ID'),
    'Freebit sign-in': saying('FREEBIT_OEM_KEY'),
  });
  for (const line of [
    'INTERNET-INSTALL-SINGLE cannot be sold: Mutually_Exclusive__c must be a JSON list',
    'INTERNET-ADDON-HIKARI-DENWA-INSTALL cannot be sold: Billing_Cycle__c must be one of',
    'INTERNET-GOLD-APT-1G cannot be sold: Portal_ConfigOptions_JSON__c must be a JSON object',
    'INTERNET-ADDON-HOME-PHONE requires INTERNET-ADDON-HIKARI-DENWA-INSTALL',
    'SIM-DATA-ONLY-5GB has no Freebit plan code',
  ])
    expect(FAIL['Salesforce products']).toContain(line);
});

test('names the setting of each part that it cannot reach or find, and shows no secret', async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const person = (await sandbox.state()).salesforce.RecordType.find(({ IsPersonType }) => IsPersonType);
  await sandbox.edit('RecordType', person.Id, { IsActive: false });

  const { status, output, FAIL, skip } = await doctor({
    DATABASE_URL: `postgresql://kaitsu:hush-hush@${closed}/kaitsu`,
    REDIS_URL: `redis://:hush-hush@${closed}`,
    SMTP_URL: `smtp://kaitsu:hush-hush@${closed}`,
    SF_PUBSUB_URL: `http://${closed}`,
    TEMPORAL_NAMESPACE: 'nowhere',
    SF_PRICEBOOK_ID: '01s000000000999',
    WHMCS_API_SECRET: 'hush-hush',
  });
  expect(status).toBe(1);
  expect(FAIL).toEqual({
    Postgres: saying('DATABASE_URL'),
    Redis: saying('REDIS_URL'),
    'Temporal namespace': saying('TEMPORAL_NAMESPACE'),
    'Salesforce person accounts': saying('Turn on Person Accounts'),
    'Salesforce price book': saying('SF_PRICEBOOK_ID'),
    'Salesforce Pub/Sub /event/OrderProvisionRequested__e': saying('SF_PUBSUB_URL'),
    'Salesforce Pub/Sub /data/ChangeEvents': saying('SF_PUBSUB_URL'),
    'WHMCS sign-in': saying('WHMCS_API_SECRET'),
    SMTP: saying('SMTP_URL'),
  });
  expect(skip['WHMCS gateway']).toContain('WHMCS sign-in');
  expect(output).not.toContain('hush-hush');
});

test('names an Order status that the org lacks, and a field that Kaitsu may not edit', () => {
  const status = {
    name: 'status',
    unique: false,
    updateable: false,
    picklistValues: ['Pending Review', 'Approved', 'Rejected', 'Cancelled'],
  };
  expect(fieldProblems('Order', { status: 'Status' }, [status])).toEqual([
    saying('Order.Status is read-only'),
    saying('Order.Status lacks the value "Reactivate"'),
  ]);
});
