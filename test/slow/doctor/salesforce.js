import { OWN_WORDS } from '../../../dist/sandbox/salesforce/words.js';

const refuse = (sandbox, operation, code) =>
  sandbox.fault({ provider: 'salesforce', operation, fault: 'refuse', code });
const useQuota =
  (used) =>
  ({ sandbox }) =>
    sandbox.http.put('/sandbox/salesforce/quota', { used });

export const salesforce = [
  {
    name: 'a field that the org lacks, and a key that is not unique',
    settings: ({ saved }) => ({
      SF_FIELD_MAP_PATH: saved({ Order: { EID__c: 'Nowhere__c' }, Case: { Portal_Key__c: 'SuppliedName' } }),
    }),
    FAIL: {
      'Salesforce Order fields': ['Order.Nowhere__c is missing', 'SF_FIELD_MAP_PATH'],
      'Salesforce Case fields': ['Case.SuppliedName is not unique'],
    },
  },
  {
    name: 'no person accounts',
    async arrange({ sandbox }) {
      const person = (await sandbox.state()).salesforce.RecordType.find(({ IsPersonType }) => IsPersonType);
      await sandbox.edit('RecordType', person.Id, { IsActive: false });
    },
    FAIL: { 'Salesforce person accounts': ['Turn on Person Accounts'] },
  },
  {
    name: 'a price book that does not exist',
    settings: { SF_PRICEBOOK_ID: '01s000000000999' },
    FAIL: { 'Salesforce price book': ['SF_PRICEBOOK_ID'] },
    skip: { 'Salesforce products': ['Salesforce price book'] },
  },
  {
    name: 'Pub/Sub out of reach',
    settings: ({ closed }) => ({ SF_PUBSUB_URL: `http://${closed}` }),
    FAIL: {
      'Salesforce Pub/Sub /event/OrderProvisionRequested__e': ['SF_PUBSUB_URL'],
      'Salesforce Pub/Sub /data/ChangeEvents': ['SF_PUBSUB_URL'],
    },
  },
  {
    name: 'products that cannot be sold',
    async arrange({ editProduct }) {
      await editProduct('INTERNET-INSTALL-SINGLE', { Mutually_Exclusive__c: 'INTERNET-INSTALL-12M' });
      await editProduct('INTERNET-ADDON-HIKARI-DENWA-INSTALL', { Billing_Cycle__c: null });
      await editProduct('INTERNET-GOLD-APT-1G', { Portal_ConfigOptions_JSON__c: '{11: 32}' });
      await editProduct('SIM-DATA-ONLY-5GB', { Freebit_Plan_Code__c: null });
    },
    FAIL: {
      'Salesforce products': [
        'INTERNET-INSTALL-SINGLE cannot be sold: Mutually_Exclusive__c must be a JSON list',
        'INTERNET-ADDON-HIKARI-DENWA-INSTALL cannot be sold: Billing_Cycle__c must be one of',
        'INTERNET-GOLD-APT-1G cannot be sold: Portal_ConfigOptions_JSON__c must be a JSON object',
        'INTERNET-ADDON-HOME-PHONE requires INTERNET-ADDON-HIKARI-DENWA-INSTALL',
        'SIM-DATA-ONLY-5GB has no Freebit plan code',
      ],
    },
  },
  {
    name: 'hand-made picklists, and rules that Kaitsu gets past or reports',
    profile: 'handmade-picklists auto-response duplicate-block',
    ok: { 'Salesforce addresses': [''] },
    skip: { 'Salesforce rules': ['blocking duplicate rule'] },
  },
  {
    name: 'standard picklists, with a value map and a done status that fit',
    profile: 'state-picklists own-words locked-orders',
    settings: ({ saved }) => ({ SF_VALUE_MAP_PATH: saved(OWN_WORDS), SF_ORDER_DONE_STATUS: 'Processed' }),
    ok: { 'Salesforce addresses': [''], 'Salesforce Product2 fields': [''], 'Salesforce reads': [''] },
  },
  {
    name: 'an org in which Kaitsu does without some things',
    profile: 'no-prefectures no-case-contact bare-record-type small-quota',
    arrange: useQuota(951),
    settings: { SF_QUOTA_RESERVE_PERCENT: '5' },
    warn: {
      'Salesforce addresses': ['北海道 青森県', '沖縄県', 'State and Country/Territory Picklists'],
      'Salesforce Case contacts': ['Case.ContactId'],
      'Salesforce record types': ['New Signup, Migrated for Account.Portal_Source__c'],
      'Salesforce API': ['of its 1000 daily API calls', 'SF_QUOTA_RESERVE_PERCENT'],
    },
  },
  {
    name: "only the first release's metadata",
    profile: 'old-metadata',
    warn: {
      'Salesforce products': ['INTERNET-INSTALL-12M is a monthly installation with no Instalment_Count__c'],
      'Salesforce Case contacts': ['Deploy integrations/salesforce'],
    },
  },
  {
    name: "choices under the first release's access",
    profile: 'old-metadata',
    arrange: ({ editProduct }) =>
      editProduct('INTERNET-GOLD-APT-1G', {
        Portal_ConfigOptions_JSON__c: '{"11": {"name": "Router", "default": 32, "values": {"32": "Rent"}}}',
      }),
    FAIL: { 'Salesforce products': ['OrderItem.ConfigOptions_JSON__c is read-only'] },
  },
  {
    name: 'the ID check and the last sign-in, with their metadata',
    settings: { ID_CHECK_FOR: 'SIM', SF_LAST_SIGN_IN: 'true' },
    ok: { 'Salesforce ID check': [''], 'Salesforce last sign-in': [''] },
  },
  {
    name: 'the ID check and the last sign-in, without it',
    profile: 'old-metadata',
    settings: { ID_CHECK_FOR: 'SIM', SF_LAST_SIGN_IN: 'true' },
    FAIL: {
      'Salesforce ID check': [
        'ID_CHECK_FOR needs Account.Id_Verification_Status__c',
        'Id_Rejection_Reason__c',
      ],
      'Salesforce last sign-in': ['SF_LAST_SIGN_IN needs Account.Portal_Last_SignIn__c'],
    },
  },
  {
    name: 'an approved Order from before Kaitsu, beside one that is marked and one that is not due',
    async arrange({ sandbox }) {
      const approved = { AccountId: await sandbox.create('Account', {}), Status: 'Approved' };
      const later = { Activation_Type__c: 'Scheduled', Activation_Scheduled_At__c: '2099-01-01T00:00:00Z' };
      for (const fields of [{ Activation_Status__c: null }, { Activation_Status__c: 'Activated' }, later])
        await sandbox.create('Order', { ...approved, ...fields });
    },
    warn: { 'Salesforce approved Orders': ['1 in all: 801', 'Activation Status'] },
  },
  {
    name: 'a quota that is used up',
    profile: 'small-quota',
    arrange: useQuota(1000),
    FAIL: { 'Salesforce API': ['TotalRequests', 'daily quota'] },
  },
  {
    name: 'own words and no value map',
    profile: 'own-words',
    FAIL: {
      'Salesforce Case fields': ['Case.Origin lacks the value "Portal Website"', 'SF_VALUE_MAP_PATH'],
      'Salesforce Order fields': ['"Pending Review"', '"Reactivate"', '"Not Started"', '"Physical SIM"'],
      'Salesforce products': ['Billing_Cycle__c must be one of', 'SF_VALUE_MAP_PATH'],
    },
    warn: { 'Salesforce Product2 fields': ['Billing_Cycle__c lacks the value "Onetime"'] },
  },
  {
    name: 'a value map and a done status with words that the org lacks, or that lock an Order',
    settings: ({ saved }) => ({
      SF_VALUE_MAP_PATH: saved({
        Case: { Origin: { 'Portal Website': 'Portal Suport' } },
        Order: { Status: { Approved: 'Activated' } },
      }),
      SF_ORDER_DONE_STATUS: 'Finished',
    }),
    FAIL: {
      'Salesforce Case fields': ['"Portal Suport", which SF_VALUE_MAP_PATH gives for "Portal Website"'],
      'Salesforce Order statuses': ['lacks the value "Finished"', '"Activated" is in the Activated category'],
    },
  },
  {
    name: 'a done status and a record type that the user may not set, a required field, and no catalog events',
    profile: 'locked-orders no-activate-orders no-record-type required-field no-catalog-events',
    settings: { SF_ORDER_DONE_STATUS: 'Processed' },
    FAIL: {
      'Salesforce Order statuses': ['Activate Orders'],
      'Salesforce person accounts': ['record type'],
      'Salesforce Account fields': ['Account.Branch__c is required'],
      'Salesforce change events': ['Product2 sends no change events', 'PricebookEntry sends no'],
    },
  },
  {
    name: 'a field that Kaitsu may not edit',
    settings: ({ saved }) => ({
      SF_FIELD_MAP_PATH: saved({
        Order: { Activation_Error_Code__c: 'OrderNumber', OrderNumber: 'Activation_Error_Code__c' },
      }),
    }),
    FAIL: { 'Salesforce Order fields': ['Order.OrderNumber is read-only'] },
  },
  {
    name: 'a read that is refused, and a Setup that is closed',
    async arrange({ sandbox }) {
      await refuse(sandbox, 'queryAll Account', 'INSUFFICIENT_ACCESS');
      for (const operation of ['tooling', 'query OrderStatus', 'ui-api'])
        await refuse(sandbox, operation, 'INVALID_TYPE');
    },
    FAIL: { 'Salesforce reads': ['queryAll Account', 'permission set'] },
    skip: {
      'Salesforce change events': ['Change Data Capture'],
      'Salesforce Order statuses': ['Draft category'],
      'Salesforce record types': ['picklist values'],
    },
  },
];
