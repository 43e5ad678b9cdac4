// What Salesforce itself checks and derives when a record of a standard object is saved.
import { pickedAddress } from './addresses.ts';
import { SalesforceError } from './errors.ts';
import type { Value } from './field-types.ts';
import { contentVersion } from './files.ts';
import { makeId, STAFF_USER_ID, USER_ID } from './ids.ts';
import type { Records, Writer } from './records.ts';
import type { SObject } from './schema.ts';

/** Throws a refusal, or returns the fields that follow from the others. `before` is absent on create. */
type Rule = (
  org: Records,
  record: SObject,
  before: SObject | undefined,
  writer: Writer,
) => Record<string, Value>;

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

const accountName: Rule = (org, record, before) => {
  if (!org.find('RecordType', record.RecordTypeId)?.IsPersonType) {
    const personal = ['FirstName', 'LastName', 'PersonEmail'].filter((name) => record[name] !== null);
    if (personal.length > 0) throw unwritableFields(...personal);
    if (!record.Name) throw missingFields('Name');
    return { IsPersonAccount: false, Name: record.Name, PersonContactId: null };
  }
  if (record.Name !== (before?.Name ?? null)) throw unwritableFields('Name');
  if (!record.LastName) throw missingFields('LastName');
  return {
    IsPersonAccount: true,
    Name: [record.FirstName, record.LastName].filter(Boolean).join(' '),
    PersonContactId: record.PersonContactId ?? makeId('003', org.table('Contact').size + 1),
  };
};

/** The duplicate rule matches on the name, and spares staff. */
function checkNamesakes(org: Records, name: Value | undefined, { isStaff, allowsDuplicates }: Writer): void {
  const applies =
    org.profile.has('duplicate-block') || (org.profile.has('duplicate-warning') && !allowsDuplicates);
  if (applies && !isStaff && org.live('Account').some(({ Name }) => Name === name))
    throw new SalesforceError('DUPLICATES_DETECTED', 'Use one of these records?');
}

/** The switch takes away the person record type that the org began with. */
export const mayUseRecordType = ({ profile }: Records, { IsActive, DeveloperName }: SObject): boolean =>
  IsActive === true && !(profile.has('no-record-type') && DeveloperName === 'PersonAccount');

const account: Rule = (org, record, before, writer) => {
  const recordType = org.find('RecordType', record.RecordTypeId);
  if (recordType && !before && !writer.isStaff && !mayUseRecordType(org, recordType))
    throw new SalesforceError('INVALID_CROSS_REFERENCE_KEY', "This ID value isn't valid for the user", [
      'RecordTypeId',
    ]);
  const derived = {
    ...accountName(org, record, before, writer),
    ...pickedAddress(org.profile, record, before),
  };
  if (derived.Name !== before?.Name) checkNamesakes(org, derived.Name, writer);
  return derived;
};

const supportCase: Rule = (org, record, before, { isStaff }) => {
  if (org.profile.has('auto-response') && !before && !isStaff && !record.SuppliedEmail)
    throw missingFields('SuppliedEmail');
  return {
    IsClosed: record.Status === 'Closed',
    ContactEmail: org.find('Contact', record.ContactId)?.Email ?? null,
  };
};

const caseComment: Rule = (_org, record, _before, { isStaff }) => {
  if (Buffer.byteLength(String(record.CommentBody)) > 4000)
    throw new SalesforceError('STRING_TOO_LONG', 'Body: data value too large (max length=4000)', [
      'CommentBody',
    ]);
  return { CreatedById: record.CreatedById ?? (isStaff ? STAFF_USER_ID : USER_ID) };
};

export const isActivatedStatus = (org: Records, status: Value | undefined): boolean =>
  status === 'Activated' || (status === 'Processed' && org.profile.has('locked-orders'));

function checkUnlocked(org: Records, order: SObject | undefined, { isStaff }: Writer): void {
  if (order?.StatusCode === 'Activated' && org.profile.has('locked-orders') && !isStaff)
    throw new SalesforceError('ENTITY_IS_LOCKED', 'unable to modify activated order');
}

const order: Rule = (org, record, before, writer) => {
  checkUnlocked(org, before, writer);
  if (before?.Pricebook2Id && before.Pricebook2Id !== record.Pricebook2Id)
    throw integrity('The price book of an order cannot be changed');
  const address = pickedAddress(org.profile, record, before);
  if (!isActivatedStatus(org, record.Status)) return { ...address, StatusCode: 'Draft' };
  if (!before) throw new SalesforceError('FAILED_ACTIVATION', 'For a new or cloned order, choose Draft.');
  if (before.StatusCode === 'Activated') return address;
  if (org.profile.has('no-activate-orders') && !writer.isStaff)
    throw new SalesforceError('INSUFFICIENT_ACCESS_OR_READONLY', 'You may not activate orders.');
  if (org.table('OrderItem').find('OrderId', record.Id).length === 0)
    throw new SalesforceError('FAILED_ACTIVATION', 'An order must have at least one product.');
  const changesMore = Object.keys(record).some((name) => name !== 'Status' && record[name] !== before[name]);
  if (changesMore)
    throw new SalesforceError('FAILED_ACTIVATION', 'Only the status can change when an order is activated.');
  return { StatusCode: 'Activated' };
};

const orderItem: Rule = (org, record, before, writer) => {
  const parent = org.find('Order', record.OrderId);
  checkUnlocked(org, parent, writer);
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
  Case: supportCase,
  CaseComment: caseComment,
  ContentVersion: contentVersion,
};
