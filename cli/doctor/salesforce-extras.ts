// What the optional settings need of an org. While one is off, nothing of it is asked for.
import type { FieldOf, ObjectName } from '../../providers/salesforce/fields.ts';
import type { Salesforce } from '../../providers/salesforce/index.ts';
import { unless, warning, type Check, type Installation, type Remark } from './check.ts';
import { DEPLOY_METADATA, SALESFORCE_API } from './salesforce.ts';

const ID_CHECK_OBJECTS: ObjectName[] = ['ContentVersion', 'ContentDocument', 'ContentDocumentLink'];

/** Whether the settings give Kaitsu a use for a field. */
export function isInUse({ api, idCheckFor }: Salesforce, object: ObjectName, key: string): boolean {
  const isOfIdCheck =
    ID_CHECK_OBJECTS.includes(object) ||
    (object === 'Account' && ['idStatus', 'idRejectionReason'].includes(key));
  if (isOfIdCheck) return idCheckFor.length > 0;
  return key !== 'lastSignInAt' || !!api.settings.copiesSignIns;
}

async function needs({ api }: Salesforce, setting: string, key: FieldOf<'Account'>): Promise<string[]> {
  const field = (await api.describe('Account')).field(key);
  const problem = field ? 'is read-only' : 'is missing or hidden';
  const text = `${setting} needs Account.${api.soql.name('Account', key)}, which ${problem}. ${DEPLOY_METADATA}`;
  return field?.updateable ? [] : [text];
}

async function idCheckRemarks(salesforce: Salesforce): Promise<Remark[]> {
  await salesforce.listFileTitles('001000000000000AAA');
  const canAttach = (await salesforce.api.describe('ContentVersion')).field('data')?.createable ?? false;
  return [
    ...(await needs(salesforce, 'ID_CHECK_FOR', 'idStatus')),
    ...(await needs(salesforce, 'ID_CHECK_FOR', 'idRejectionReason')).map(warning),
    ...unless(canAttach, 'ID_CHECK_FOR needs an integration user whose licence lets it upload files.'),
  ];
}

export function salesforceExtraChecks({ settings, salesforce }: Installation): Check[] {
  const check = (name: string, isOn: boolean, run: Check['run']): Check[] =>
    isOn ? [{ name, needs: [SALESFORCE_API], run, advice: DEPLOY_METADATA }] : [];
  return [
    ...check('Salesforce ID check', settings.ID_CHECK_FOR.length > 0, () => idCheckRemarks(salesforce)),
    ...check('Salesforce last sign-in', settings.SF_LAST_SIGN_IN, () =>
      needs(salesforce, 'SF_LAST_SIGN_IN', 'lastSignInAt'),
    ),
  ];
}
