import { z } from 'zod';
import { fieldMap } from '../../providers/salesforce/fields.ts';
import type { SalesforceSettings } from '../../providers/salesforce/session.ts';
import { providerCalls } from './provider-calls.ts';
import { httpUrl, jsonFile, privateKeyFile, rate, text } from './values.ts';

export const salesforce = z.object({
  ...providerCalls.shape,
  SF_LOGIN_URL: httpUrl,
  SF_AUDIENCE: text.default('https://login.salesforce.com'),
  SF_CLIENT_ID: text,
  SF_USERNAME: text,
  SF_PRIVATE_KEY_PATH: privateKeyFile,
  SF_PRICEBOOK_ID: text.regex(/^01s\w{12}(\w{3})?$/, 'must be the id of a price book, starting with 01s'),
  SF_FIELD_MAP_PATH: jsonFile.pipe(fieldMap).default(fieldMap.parse({})),
  SF_RATE_LIMIT: rate.optional(),
});

export const salesforceSettings = (settings: z.output<typeof salesforce>): SalesforceSettings => ({
  loginUrl: settings.SF_LOGIN_URL,
  audience: settings.SF_AUDIENCE,
  clientId: settings.SF_CLIENT_ID,
  username: settings.SF_USERNAME,
  privateKey: settings.SF_PRIVATE_KEY_PATH,
  pricebookId: settings.SF_PRICEBOOK_ID,
  fields: settings.SF_FIELD_MAP_PATH,
  timeoutMs: settings.PROVIDER_TIMEOUT_MS,
});
