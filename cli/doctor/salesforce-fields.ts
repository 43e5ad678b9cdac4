// Holds the field map against what Salesforce describes.
import { APPROVED_STATUSES, CLOSED_STATUSES, type ActivationStatus } from '../../domain/orders/order.ts';
import type { FieldOf, ObjectName } from '../../providers/salesforce/fields.ts';
import { salesforceSetup, type DescribedField } from '../../providers/salesforce/setup.ts';
import { unless, type Check, type Installation, type Remark } from './check.ts';
import { DEPLOY_METADATA, SALESFORCE_SIGN_IN } from './salesforce.ts';

/** The fields that Kaitsu changes on a record that exists. */
const EDITED: { [O in ObjectName]?: FieldOf<O>[] } = {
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

const ORDER_PICKLISTS: Record<string, string[]> = {
  status: ['Pending Review', ...APPROVED_STATUSES, ...CLOSED_STATUSES],
  activationStatus: ['Not Started', 'Activating', 'Activated', 'Failed'] satisfies ActivationStatus[],
};

export function fieldProblems(
  object: ObjectName,
  names: Record<string, string>,
  described: DescribedField[],
): Remark[] {
  const edited: string[] = EDITED[object] ?? [];
  return Object.entries(names).flatMap(([key, name]) => {
    const label = `${object}.${name}`;
    const field = described.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!field)
      return `${label} is missing or hidden. Create it, let the integration user read it, or give your own name for it in SF_FIELD_MAP_PATH.`;
    // An org may keep a status in a text field, which takes any value.
    const values = object === 'Order' && field.picklistValues.length > 0 ? (ORDER_PICKLISTS[key] ?? []) : [];
    return [
      ...unless(
        key !== 'portalKey' || field.unique,
        `${label} is not unique, so a repeated write could make a second record. Mark it Unique.`,
      ),
      ...unless(
        !edited.includes(key) || field.updateable,
        `${label} is read-only. Let the integration user edit it.`,
      ),
      ...values
        .filter((value) => !field.picklistValues.includes(value))
        .map((value) => `${label} lacks the value "${value}". Add it to the picklist, or activate it.`),
    ];
  });
}

export const fieldsCheckOf = (object: ObjectName): string => `Salesforce ${object} fields`;

export function salesforceFieldChecks({ settings, salesforce }: Installation): Check[] {
  const org = salesforceSetup(salesforce.api);
  const fieldMap = settings.SF_FIELD_MAP_PATH;
  return (Object.keys(fieldMap) as ObjectName[])
    .filter((object) => settings.SF_EVENTS_ENABLED || !object.endsWith('__e'))
    .map((object) => ({
      name: fieldsCheckOf(object),
      needs: [SALESFORCE_SIGN_IN],
      run: async () => fieldProblems(object, fieldMap[object], await org.describe(object)),
      advice: DEPLOY_METADATA,
    }));
}
