import { z } from 'zod';
import { ORDER_TYPES } from '../../domain/catalog.ts';
import { fieldMap } from '../../providers/salesforce/field-map.ts';
import type { SalesforceSettings } from '../../providers/salesforce/session.ts';
import { isSameWord, isStatusInUse, valueMap, valueMapProblems } from '../../providers/salesforce/values.ts';
import { CommandError } from '../command-error.ts';
import { providerCalls } from './provider-calls.ts';
import { flag, httpUrl, jsonFile, parsedBy, privateKeyFile, rate, text, word, words } from './values.ts';

const orderTypes = words.pipe(
  parsedBy(`must be a list of order types: ${ORDER_TYPES.join(', ')}`, (written: string[]) => {
    const types = written.map((each) => ORDER_TYPES.find((type) => isSameWord(each, type)));
    return types.every((type) => type !== undefined) ? types : undefined;
  }),
);

export const salesforce = z.object({
  ...providerCalls.shape,
  SF_LOGIN_URL: httpUrl,
  SF_AUDIENCE: word.default('https://login.salesforce.com'),
  SF_CLIENT_ID: word,
  SF_USERNAME: word,
  SF_PRIVATE_KEY_PATH: privateKeyFile.refine(
    (key) => key.asymmetricKeyType === 'rsa',
    'must name an RSA key',
  ),
  SF_PRICEBOOK_ID: text.regex(/^01s\w{12}(\w{3})?$/, 'must be the id of a price book, starting with 01s'),
  SF_FIELD_MAP_PATH: jsonFile.pipe(fieldMap).default(fieldMap.parse({})),
  SF_VALUE_MAP_PATH: jsonFile.pipe(valueMap).default({}),
  SF_ORDER_DONE_STATUS: text.optional(),
  SF_LAST_SIGN_IN: flag.default(false),
  ID_CHECK_FOR: orderTypes.default([]),
  SF_QUOTA_RESERVE_PERCENT: text
    .regex(/^\d{1,2}(\.\d+)? ?%?$/, 'must be a percentage below 100, such as 5')
    .transform(parseFloat)
    .default(0),
  SF_RATE_LIMIT: rate.optional(),
});

type Read = z.output<typeof salesforce>;

/** What is wrong only beside another setting. */
function refuseConflicts(settings: Read): void {
  const { SF_FIELD_MAP_PATH: fields, SF_VALUE_MAP_PATH: values, SF_ORDER_DONE_STATUS: doneStatus } = settings;
  const problems = valueMapProblems(values, fields).map((problem) => `  SF_VALUE_MAP_PATH: ${problem}`);
  if (doneStatus && isStatusInUse(doneStatus, values, fields))
    problems.push(
      '  SF_ORDER_DONE_STATUS: must be a status that means nothing else to Kaitsu, such as Processed',
    );
  if (problems.length > 0) throw new CommandError(['These settings need attention:', ...problems].join('\n'));
}

export function salesforceSettings(settings: Read): SalesforceSettings {
  refuseConflicts(settings);
  return {
    loginUrl: settings.SF_LOGIN_URL,
    audience: settings.SF_AUDIENCE,
    clientId: settings.SF_CLIENT_ID,
    username: settings.SF_USERNAME,
    privateKey: settings.SF_PRIVATE_KEY_PATH,
    pricebookId: settings.SF_PRICEBOOK_ID,
    fields: settings.SF_FIELD_MAP_PATH,
    values: settings.SF_VALUE_MAP_PATH,
    doneStatus: settings.SF_ORDER_DONE_STATUS,
    idCheckFor: settings.ID_CHECK_FOR,
    copiesSignIns: settings.SF_LAST_SIGN_IN,
    timeoutMs: settings.PROVIDER_TIMEOUT_MS,
  };
}
