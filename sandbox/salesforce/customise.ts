// An object as the profile has it set up.
import type { Profile } from '../profile.ts';
import { countriesOf } from './addresses.ts';
import type { Field } from './field-types.ts';
import type { ObjectType } from './schema.ts';
import { OWN_WORDS } from './words.ts';

export function customise(type: ObjectType, profile: Profile, isStaff: boolean): ObjectType {
  const hidden = [
    ...(countriesOf(profile) ? [] : ['BillingStateCode', 'BillingCountryCode']),
    ...(type.name === 'Case' && profile.has('no-case-contact') && !isStaff ? ['ContactId'] : []),
  ];

  function worded(field: Field): Field {
    const words = profile.has('own-words') ? OWN_WORDS[type.name]?.[field.name] : undefined;
    const usual = field.values ?? field.offered;
    return words ? { ...field, values: usual?.map((value) => words[value] ?? value) } : field;
  }

  const fields = [...type.fields].filter(([, { name }]) => !hidden.includes(name));
  return { ...type, fields: new Map(fields.map(([key, field]) => [key, worded(field)])) };
}
