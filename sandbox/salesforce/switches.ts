import type { Switch } from '../switch.ts';

export const SALESFORCE_SWITCHES = {
  'state-picklists': {
    meaning: 'Salesforce has its standard state and country picklists, and refuses other text in an address',
    group: 'address picklists',
    strict: true,
  },
  'handmade-picklists': {
    meaning: 'Salesforce has state picklists that an administrator made, in Japanese',
    group: 'address picklists',
  },
  'no-prefectures': {
    meaning: 'Salesforce has state picklists with no state for Japan',
    group: 'address picklists',
  },
  'auto-response': { meaning: 'Salesforce refuses a Case that has no SuppliedEmail', strict: true },
  'duplicate-warning': {
    meaning: "Salesforce refuses an Account with another's name, unless the request allows the save",
    group: 'duplicate rule',
    strict: true,
  },
  'duplicate-block': {
    meaning: "Salesforce always refuses an Account with another's name",
    group: 'duplicate rule',
  },
  'small-quota': { meaning: 'Salesforce allows 1,000 calls, and refuses the rest' },
  'own-words': { meaning: "Salesforce's picklists have other values than Kaitsu's, and are restricted" },
  'locked-orders': {
    meaning:
      "The Order status Processed is in the Activated category, and Kaitsu's user may not edit activated Orders",
  },
  'no-activate-orders': { meaning: "Kaitsu's Salesforce user lacks the permission Activate Orders" },
  'no-case-contact': { meaning: "Kaitsu's Salesforce user cannot see a Case's ContactId" },
  'old-metadata': { meaning: "Salesforce has only the fields and access of Kaitsu's first release" },
  'required-field': { meaning: "A Salesforce Account needs a field of the org's own, Branch__c" },
  'no-record-type': { meaning: "Kaitsu's Salesforce user may not use the person account record type" },
  'bare-record-type': { meaning: "The person account record type offers none of Kaitsu's picklist values" },
  'no-catalog-events': { meaning: 'Salesforce sends no change events for products and prices' },
} satisfies Record<string, Switch>;
