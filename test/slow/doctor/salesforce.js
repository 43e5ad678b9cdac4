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
];
