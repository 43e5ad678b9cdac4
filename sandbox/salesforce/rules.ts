// What Salesforce itself checks and derives when a record of a standard object is saved.
import { SalesforceError } from './errors.ts';
import type { Value } from './field-types.ts';
import type { Org } from './org.ts';
import type { SObject } from './schema.ts';

/** Throws a refusal, or returns the fields that follow from the others. `before` is absent on create. */
type Rule = (org: Org, record: SObject, before?: SObject) => Record<string, Value>;

export const missingFields = (...names: string[]): SalesforceError =>
  new SalesforceError('REQUIRED_FIELD_MISSING', `Required fields are missing: [${names.join(', ')}]`, names);

export const unwritableFields = (...names: string[]): SalesforceError =>
  new SalesforceError(
    'INVALID_FIELD_FOR_INSERT_UPDATE',
    `Unable to create/update fields: ${names.join(', ')}.`,
    names,
  );

const integrity = (detail: string): SalesforceError =>
  new SalesforceError('FIELD_INTEGRITY_EXCEPTION', detail);

const account: Rule = (org, record, before) => {
  if (!org.find('RecordType', record.RecordTypeId)?.IsPersonType) {
    const personal = ['FirstName', 'LastName', 'PersonEmail'].filter((name) => record[name] !== null);
    if (personal.length > 0) throw unwritableFields(...personal);
    if (!record.Name) throw missingFields('Name');
    return { IsPersonAccount: false, Name: record.Name };
  }
  if (record.Name !== (before?.Name ?? null)) throw unwritableFields('Name');
  if (!record.LastName) throw missingFields('LastName');
  return { IsPersonAccount: true, Name: [record.FirstName, record.LastName].filter(Boolean).join(' ') };
};

const order: Rule = (org, record, before) => {
  if (before?.Pricebook2Id && before.Pricebook2Id !== record.Pricebook2Id)
    throw integrity('The price book of an order cannot be changed');
  if (record.Status !== 'Activated') return { StatusCode: 'Draft' };
  if (!before) throw new SalesforceError('FAILED_ACTIVATION', 'For a new or cloned order, choose Draft.');
  if (org.table('OrderItem').find('OrderId', record.Id).length === 0)
    throw new SalesforceError('FAILED_ACTIVATION', 'An order must have at least one product.');
  const changesMore = Object.keys(record).some((name) => name !== 'Status' && record[name] !== before[name]);
  if (before.Status !== 'Activated' && changesMore)
    throw new SalesforceError('FAILED_ACTIVATION', 'Only the status can change when an order is activated.');
  return { StatusCode: 'Activated' };
};

const orderItem: Rule = (org, record, before) => {
  const parent = org.find('Order', record.OrderId);
  const entry = org.find('PricebookEntry', record.PricebookEntryId);
  if (!before) {
    if (!parent?.Pricebook2Id) throw integrity('Price Book Not Set on Order');
    if (entry?.Pricebook2Id !== parent.Pricebook2Id)
      throw integrity('The price book entry is in a different price book than the one assigned to the order');
    if (!entry.IsActive) throw integrity('The price book entry is inactive');
    if (parent.StatusCode === 'Activated') throw integrity('unable to modify activated order');
  }
  if (Number(record.Quantity) <= 0) throw integrity('Order Products must have a quantity greater than 0');
  return {
    Product2Id: entry?.Product2Id ?? null,
    TotalPrice: Number(record.Quantity) * Number(record.UnitPrice),
  };
};

export const RULES: Partial<Record<string, Rule>> = {
  Account: account,
  Order: order,
  OrderItem: orderItem,
  Case: (_org, { Status }) => ({ IsClosed: Status === 'Closed' }),
};
