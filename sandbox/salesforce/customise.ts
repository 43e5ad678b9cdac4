// An object as the profile has it set up.
import type { Profile } from '../profile.ts';
import { countriesOf } from './addresses.ts';
import { required, text, type Field } from './field-types.ts';
import { SELECTED_FOR_EVENTS, type ObjectType } from './schema.ts';
import { OWN_WORDS } from './words.ts';

/** What an org gains only by deploying Kaitsu's metadata again. */
const ADDED_SINCE_FIRST_RELEASE: Partial<Record<string, string[]>> = {
  Account: ['Id_Verification_Status__c', 'Id_Rejection_Reason__c', 'Portal_Last_SignIn__c'],
  Case: ['ContactId'],
  Product2: ['Instalment_Count__c', 'Portal_Hero_Image_URL__c', 'Portal_Tags__c', 'Portal_Max_Quantity__c'],
};

/** What Kaitsu's user can only read until then. */
const EDITABLE_SINCE_FIRST_RELEASE = ['ConfigOptions_JSON__c'];

export function customise(type: ObjectType, profile: Profile, isStaff: boolean): ObjectType {
  const hidden = [
    ...(countriesOf(profile) ? [] : ['BillingStateCode', 'BillingCountryCode']),
    ...(type.name === 'Case' && profile.has('no-case-contact') && !isStaff ? ['ContactId'] : []),
    ...(profile.has('old-metadata') && !isStaff ? (ADDED_SINCE_FIRST_RELEASE[type.name] ?? []) : []),
  ];

  function worded(field: Field): Field {
    const words = profile.has('own-words') ? OWN_WORDS[type.name]?.[field.name] : undefined;
    const usual = field.values ?? field.offered;
    return words ? { ...field, values: usual?.map((value) => words[value] ?? value) } : field;
  }

  const limited = (field: Field): Field =>
    profile.has('old-metadata') && !isStaff && EDITABLE_SINCE_FIRST_RELEASE.includes(field.name)
      ? { ...field, readOnly: true }
      : field;

  const fields = [...type.fields].filter(([, { name }]) => !hidden.includes(name));
  if (type.name === 'Account' && profile.has('required-field') && !isStaff)
    fields.push(['branch__c', { ...required(text(40)), name: 'Branch__c' }]);
  return { ...type, fields: new Map(fields.map(([key, field]) => [key, limited(worded(field))])) };
}

export const selectedForEvents = (profile: Profile): string[] =>
  SELECTED_FOR_EVENTS.filter(
    (object) => !(profile.has('no-catalog-events') && ['Product2', 'PricebookEntry'].includes(object)),
  );
