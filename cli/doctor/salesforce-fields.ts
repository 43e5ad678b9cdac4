// Holds the field map and the value map against what Salesforce describes.
import type { Description, FieldDescription } from '../../providers/salesforce/description.ts';
import { isOptionalField, type FieldOf, type ObjectName } from '../../providers/salesforce/fields.ts';
import { isSameWord, PICKLISTS, type Words } from '../../providers/salesforce/values.ts';
import type { Soql } from '../../providers/salesforce/soql.ts';
import { unless, warning, type Check, type Installation, type Remark } from './check.ts';
import { isInUse } from './salesforce-extras.ts';
import { DEPLOY_METADATA, SALESFORCE_API } from './salesforce.ts';

type FieldsByObject = { [O in ObjectName]?: FieldOf<O>[] };

/** The fields that Kaitsu changes on a record that exists. */
const EDITED: FieldsByObject = {
  Account: ['portalStatus', 'portalSource', 'whmcsClientId', 'eligibility'],
  Order: [
    'status',
    'activationStatus',
    'errorCode',
    'errorMessage',
    'whmcsOrderId',
    'maskedIccid',
    'lastProvisioningAt',
    'attemptCount',
  ],
  OrderItem: ['whmcsServiceId'],
};

/** The objects that Kaitsu creates, with the custom fields that it always fills. */
const ALWAYS_FILLED: FieldsByObject = {
  Account: ['portalKey'],
  Case: ['portalKey'],
  Order: ['portalKey', 'orderType', 'activationType', 'activationStatus'],
  OrderItem: [],
};

const isAmong = (table: FieldsByObject, object: ObjectName, key: string): boolean =>
  (table[object] ?? []).some((each) => each === key);

function valueProblems(object: ObjectName, key: string, field: FieldDescription, words: Words): Remark[] {
  // An org may keep a status in a text field, which takes any value.
  if (field.picklistValues.length === 0) return [];
  const label = `${object}.${field.name}`;
  const has = (word: string): boolean =>
    field.picklistValues.some(({ value, active }) => active && isSameWord(value, word));

  const mapped = words.mapped().flatMap((ours) =>
    words.theirs(ours).flatMap((word, index) => {
      const text = `${label} lacks the value "${word}", which SF_VALUE_MAP_PATH gives for "${ours}". Correct the map, or add the value.`;
      // Only the first word is written. Old records may still hold the others.
      return unless(has(word), index === 0 ? text : warning(text));
    }),
  );
  const isRefused = field.restrictedPicklist && object !== 'Product2';
  const unmapped = (PICKLISTS[object]?.[key] ?? [])
    .filter((ours) => !words.mapped().includes(ours) && !has(ours))
    .map((ours) => `${label} lacks the value "${ours}". Add it, or give the org's word in SF_VALUE_MAP_PATH.`)
    .map((text) => (isRefused || object === 'Case' ? text : warning(text)));
  return [...mapped, ...unmapped];
}

function unfilledFields(object: ObjectName, described: Description): Remark[] {
  const filled = ALWAYS_FILLED[object]?.map(described.field);
  if (!filled) return [];
  return described.fields
    .filter((field) => /__p?c$/.test(field.name) && !filled.includes(field))
    .filter(({ createable, nillable, defaultedOnCreate }) => createable && !nillable && !defaultedOnCreate)
    .map(
      ({ name }) =>
        `${object}.${name} is required, and Kaitsu does not always fill it. Give it a default, or require it on the page layout only.`,
    );
}

export function fieldProblems(
  object: ObjectName,
  keys: string[],
  described: Description,
  soql: Soql,
): Remark[] {
  const problems = keys.flatMap((key) => {
    const label = `${object}.${soql.name(object, key)}`;
    const field = described.field(key);
    if (!field)
      return unless(
        isOptionalField(object, key),
        `${label} is missing or hidden. Create it, let the integration user read it, or give your own name for it in SF_FIELD_MAP_PATH.`,
      );
    return [
      ...unless(
        key !== 'portalKey' || field.unique,
        `${label} is not unique, so a repeated write could make a second record. Mark it Unique.`,
      ),
      ...unless(
        (!isAmong(EDITED, object, key) || field.updateable) &&
          (!isAmong(ALWAYS_FILLED, object, key) || field.createable),
        `${label} is read-only. Let the integration user edit it.`,
      ),
      ...valueProblems(object, key, field, soql.words(object, key)),
    ];
  });
  return [...problems, ...unfilledFields(object, described)];
}

export const fieldsCheckOf = (object: ObjectName): string => `Salesforce ${object} fields`;

export function salesforceFieldChecks({ settings, salesforce }: Installation): Check[] {
  const { api } = salesforce;
  const fieldMap = settings.SF_FIELD_MAP_PATH;
  const keysOf = (object: ObjectName): string[] =>
    Object.keys(fieldMap[object]).filter((key) => isInUse(salesforce, object, key));
  return (Object.keys(fieldMap) as ObjectName[])
    .filter((object) => settings.SF_EVENTS_ENABLED || !object.endsWith('__e'))
    .filter((object) => keysOf(object).length > 0)
    .map((object) => ({
      name: fieldsCheckOf(object),
      needs: [SALESFORCE_API],
      run: async () => fieldProblems(object, keysOf(object), await api.describe(object), api.soql),
      advice: DEPLOY_METADATA,
    }));
}
