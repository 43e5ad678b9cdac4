// What the org says of its own objects.
import { countriesOf, describedPlaces } from './addresses.ts';
import type { Field } from './field-types.ts';
import type { Org } from './org.ts';
import { mayUseRecordType } from './rules.ts';
import type { ObjectType } from './schema.ts';

const picklistValues = ({ profile }: Org, { name, values, offered }: Field): object[] =>
  describedPlaces(countriesOf(profile) ?? [])[name] ??
  (values ?? offered ?? []).map((value) => ({ value, label: value, active: true, validFor: null }));

export const describe = (org: Org, { name, prefix, fields }: ObjectType): object => ({
  name,
  keyPrefix: prefix,
  queryable: !name.endsWith('__e'),
  createable: true,
  updateable: !name.endsWith('__e'),
  fields: [...fields.values()].map((field) => ({
    name: field.name,
    type: field.type,
    length: field.length ?? 0,
    unique: field.unique ?? false,
    externalId: field.unique ?? false,
    createable: !field.readOnly,
    updateable: !field.readOnly && !field.createOnly,
    nillable: !field.required,
    defaultedOnCreate: field.initial !== undefined,
    autoNumber: field.autoNumber !== undefined,
    restrictedPicklist: field.values !== undefined,
    picklistValues: picklistValues(org, field),
  })),
  recordTypeInfos: org
    .live('RecordType')
    .filter(({ SobjectType }) => SobjectType === name)
    .map((recordType) => ({
      recordTypeId: recordType.Id,
      available: mayUseRecordType(org, recordType),
      defaultRecordTypeMapping: !recordType.IsPersonType,
      master: false,
    })),
});

/** The values that a record type offers. Those of a field that was deployed later must be assigned by hand. */
export function recordTypePicklists(org: Org, { fields }: ObjectType, recordTypeId: string): object {
  const isBare = org.get('RecordType', recordTypeId).IsPersonType && org.profile.has('bare-record-type');
  const picklists = [...fields.values()]
    .filter(({ type }) => type === 'picklist')
    .map((field): [string, object] => [
      field.name,
      { values: isBare && field.name.endsWith('__c') ? [] : picklistValues(org, field) },
    ]);
  return { picklistFieldValues: Object.fromEntries(picklists) };
}
