// What an org's administrator has chosen, beyond its fields.
import { PREFECTURE_NAMES } from '../../domain/input/prefectures.ts';
import { ProviderError } from '../../providers/call.ts';
import { stateCodeOf } from '../../providers/salesforce/addresses.ts';
import type { ObjectName } from '../../providers/salesforce/fields.ts';
import type { Salesforce } from '../../providers/salesforce/index.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { isSameWord, PICKLISTS } from '../../providers/salesforce/values.ts';
import { answers, unchecked, unless, warning, type Check, type Installation, type Remark } from './check.ts';
import { isInUse } from './salesforce-extras.ts';
import { fieldsCheckOf } from './salesforce-fields.ts';
import { DEPLOY_METADATA, SALESFORCE_API } from './salesforce.ts';

const PERSON_ACCOUNTS = 'Salesforce person accounts';
const TURN_ON_PERSONS =
  'Turn on Person Accounts, and give the integration user an active person account record type.';

/** Kaitsu's permission set does not open Setup, so a refusal there is no fault. */
const orUnchecked = (remarks: Promise<Remark[]>, whatToConfirm: string): Promise<Remark[]> =>
  remarks.catch((error: unknown) => {
    if (!(error instanceof ProviderError && error.fault.kind === 'misconfigured')) throw error;
    return [
      unchecked(`The integration user may not read this (${error.reason}). Confirm that ${whatToConfirm}.`),
    ];
  });

async function personAccountProblems(salesforce: Salesforce): Promise<Remark[]> {
  const id = await salesforce.findPersonRecordType();
  const { recordTypeInfos } = await salesforce.api.describe('Account');
  const isDenied = recordTypeInfos.some(({ recordTypeId, available }) => recordTypeId === id && !available);
  return unless(id !== undefined && !isDenied, TURN_ON_PERSONS);
}

/** The values of Kaitsu's picklists that the org has, and the record type that Kaitsu saves with does not offer. */
async function unofferedValues(salesforce: Salesforce, object: ObjectName): Promise<Remark[]> {
  const { api } = salesforce;
  const described = await api.describe(object);
  const recordTypeId =
    object === 'Account'
      ? await salesforce.findPersonRecordType()
      : described.recordTypeInfos.find((type) => type.defaultRecordTypeMapping && !type.master)?.recordTypeId;
  if (!recordTypeId) return [];
  const offered = await salesforceSetup(api).offeredValues(object, recordTypeId);

  return Object.entries(PICKLISTS[object] ?? {}).flatMap(([key, known]) => {
    const field = described.field(key);
    const values = field && offered[field.name];
    if (!values || !isInUse(salesforce, object, key)) return [];
    const written = known.map((ours) => api.soql.words(object, key).theirs(ours)[0]);
    const missing = field.picklistValues
      .filter(({ value, active }) => active && !values.includes(value))
      .map(({ value }) => value)
      .filter((value) => values.length === 0 || written.some((word) => isSameWord(word, value)));
    const text = `Record type ${recordTypeId} does not offer ${missing.join(', ')} for ${object}.${field.name}. Assign them to it in Setup.`;
    return unless(
      missing.length === 0,
      field.restrictedPicklist && written.length > 0 ? text : warning(text),
    );
  });
}

async function addressRemarks({ api }: Salesforce): Promise<Remark[]> {
  const described = await api.describe('Account');
  if (!described.field('countryCode')) return [];
  const missing = PREFECTURE_NAMES.filter((state) => !stateCodeOf(described, { state, country: 'JP' }));
  return unless(
    missing.length === 0,
    warning(
      `The state picklist has no entry under Japan for ${missing.join(' ')}, so Kaitsu puts those before the city. Add them in Setup, under State and Country/Territory Picklists.`,
    ),
  );
}

async function categoryProblems({ api, doneStatus }: Salesforce): Promise<Remark[]> {
  const org = salesforceSetup(api);
  const locking = await org.lockingStatuses();
  const locks = (status: string): boolean => locking.some((each) => isSameWord(each, status));
  const problems = (PICKLISTS.Order?.status ?? [])
    .map((ours) => api.soql.words('Order', 'status').theirs(ours)[0])
    .filter(locks)
    .map(
      (status) =>
        `The status "${status}" is in the Activated category, which locks an Order before Kaitsu has written to it. Use one in the Draft category.`,
    );
  if (!doneStatus || !locks(doneStatus) || (await org.mayActivateOrders())) return problems;
  return [
    ...problems,
    `The done status "${doneStatus}" is in the Activated category. Give the integration user Activate Orders, or change SF_ORDER_DONE_STATUS.`,
  ];
}

async function statusProblems(salesforce: Salesforce): Promise<Remark[]> {
  const { api, doneStatus } = salesforce;
  const statuses = (await api.describe('Order')).field('status')?.picklistValues ?? [];
  return [
    ...unless(
      !doneStatus || statuses.some(({ value, active }) => active && isSameWord(value, doneStatus)),
      `Order.Status lacks the value "${doneStatus ?? ''}". Add it, or correct SF_ORDER_DONE_STATUS.`,
    ),
    ...(await orUnchecked(
      categoryProblems(salesforce),
      "Kaitsu's statuses are in the Draft category, and that it has Activate Orders if the done status is not",
    )),
  ];
}

async function caseRemarks({ api }: Salesforce): Promise<Remark[]> {
  return unless(
    (await api.describe('Case')).field('contactId')?.createable ?? false,
    warning(
      `Cases name no Contact, since the integration user may not set Case.ContactId. ${DEPLOY_METADATA}`,
    ),
  );
}

const FOLLOWED_OBJECTS = ['Account', 'Order', 'PricebookEntry', 'Product2'];

async function selectionProblems({ api }: Salesforce): Promise<Remark[]> {
  const selected = await salesforceSetup(api).selectedObjects();
  return FOLLOWED_OBJECTS.filter((object) => !selected.includes(object)).map(
    (object) =>
      `${object} sends no change events, so the cache would hide staff's edits. Select it in Setup, under Change Data Capture.`,
  );
}

/** Each query of the product, for records that do not exist. */
async function tryReads(salesforce: Salesforce): Promise<void> {
  const accountId = '001000000000000AAA';
  await Promise.all([
    salesforce.findAccounts({ email: 'nobody@example.invalid' }),
    salesforce.findAccounts({ customerNumber: 'nobody' }),
    salesforce.findSurvivor(accountId),
    salesforce.listMergedInto(accountId),
    salesforce.findCaseParties(accountId),
    salesforce.findOpenRequests(accountId),
    salesforce.findCaseId('nothing'),
    salesforce.listCaseMessages('500000000000000AAA'),
    salesforce.findOrders({ accountId }),
    salesforce.findOrderId('nothing'),
    salesforce.listUnstartedOrders(),
    salesforce.listProvisionedSince(new Date()),
  ]);
}

const READS = 'Salesforce reads';
const ORDERS_NAMED = 10;

/** An org that was in use before Kaitsu may hold approved Orders that were billed long ago. */
async function dueOrderRemarks(salesforce: Salesforce): Promise<Remark[]> {
  const due = (await salesforce.listUnstartedOrders())
    .filter(({ scheduledAt }) => !(Date.parse(scheduledAt ?? '') > Date.now()))
    .map(({ id }) => id);
  const named = [...due.slice(0, ORDERS_NAMED), ...(due.length > ORDERS_NAMED ? ['...'] : [])].join(', ');
  return unless(
    due.length === 0,
    warning(
      `A worker will bill and activate these approved Orders, ${due.length} in all: ${named}. If one was fulfilled before Kaitsu, first set its Activation Status to Activated.`,
    ),
  );
}

export function salesforceOrgChecks({ settings, salesforce }: Installation): Check[] {
  const needs = [SALESFORCE_API];
  const changeEvents: Check = {
    name: 'Salesforce change events',
    needs,
    run: () =>
      orUnchecked(selectionProblems(salesforce), `Change Data Capture has ${FOLLOWED_OBJECTS.join(', ')}`),
  };
  return [
    { name: PERSON_ACCOUNTS, needs, run: () => personAccountProblems(salesforce), advice: TURN_ON_PERSONS },
    {
      name: 'Salesforce record types',
      needs: [PERSON_ACCOUNTS],
      run: () =>
        orUnchecked(
          Promise.all(
            (['Account', 'Case', 'Order'] as const).map((object) => unofferedValues(salesforce, object)),
          ).then((remarks) => remarks.flat()),
          "the record types of Account, Case and Order offer Kaitsu's picklist values",
        ),
    },
    { name: 'Salesforce addresses', needs, run: () => addressRemarks(salesforce) },
    { name: 'Salesforce Order statuses', needs, run: () => statusProblems(salesforce) },
    { name: 'Salesforce Case contacts', needs, run: () => caseRemarks(salesforce) },
    ...(settings.SF_EVENTS_ENABLED ? [changeEvents] : []),
    {
      name: READS,
      needs: (['Account', 'Case', 'Order', 'OrderItem', 'Product2'] as const).map(fieldsCheckOf),
      run: answers(() => tryReads(salesforce)),
      advice: DEPLOY_METADATA,
    },
    { name: 'Salesforce approved Orders', needs: [READS], run: () => dueOrderRemarks(salesforce) },
    {
      name: 'Salesforce rules',
      needs,
      run: () => [
        unchecked(
          'Only a write shows whether a validation rule, a Flow or a blocking duplicate rule refuses it. Sign up, order and open a Case once. A refusal alerts staff.',
        ),
      ],
    },
  ];
}
