import { CATALOG, type CatalogItem } from '../catalog.ts';
import { makeId } from './ids.ts';
import type { Org } from './org.ts';

// Ids follow the order of creation below.
export const PERSON_RECORD_TYPE_ID = makeId('012', 2);
export const PRICEBOOK_ID = makeId('01s', 1);

function addProduct(org: Org, item: CatalogItem, index: number): void {
  const further = Object.entries(item.fields).map(([name, value]): [string, unknown] => [
    name,
    typeof value === 'object' ? JSON.stringify(value) : value,
  ]);
  const { Id } = org.create(
    'Product2',
    {
      Name: item.name,
      StockKeepingUnit: item.sku,
      IsActive: true,
      Product2Categories1__c: item.orderType,
      Item_Class__c: item.itemClass,
      Billing_Cycle__c: item.cycle,
      Portal_Catalog__c: true,
      Portal_Accessible__c: true,
      Display_Order__c: (index + 1) * 10,
      WHMCS_Product_Id__c: item.pid,
      ...Object.fromEntries(further),
    },
    { isStaff: true },
  );
  org.create('PricebookEntry', {
    Pricebook2Id: PRICEBOOK_ID,
    Product2Id: Id,
    UnitPrice: item.price,
    IsActive: true,
  });
}

/** A journal can be from before the sandbox had Contacts. Saving a person account gives it one. */
function addMissingContacts(org: Org): void {
  for (const { Id, IsPersonAccount, PersonContactId } of org.live('Account'))
    if (IsPersonAccount && !PersonContactId) org.update('Account', Id, {}, { isStaff: true });
}

/** Fills a new org. One that was loaded keeps what staff have made of it. */
export function seedOrg(org: Org): void {
  addMissingContacts(org);
  if (org.table('RecordType').size > 0) return;
  org.store.transaction(() => {
    const recordType = { SobjectType: 'Account', IsActive: true };
    org.create('RecordType', { ...recordType, Name: 'Business Account', DeveloperName: 'Business_Account' });
    org.create('RecordType', {
      ...recordType,
      Name: 'Person Account',
      DeveloperName: 'PersonAccount',
      IsPersonType: true,
    });
    org.create('Pricebook2', { Name: 'Portal', IsActive: true });
    org.create('Pricebook2', { Name: 'Standard Price Book', IsActive: true, IsStandard: true });
    CATALOG.forEach((item, index) => addProduct(org, item, index));
  });
}
