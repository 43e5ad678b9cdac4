import { createClient } from '../../temporal/client.ts';
import { createLogger } from '../logger.ts';
import type { Settings } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';
import { createProviders, openStorage } from '../wiring.ts';
import { chargeChecks } from './charges.ts';
import { runChecks, type Given, type Outcome } from './check.ts';
import { freebitChecks } from './freebit.ts';
import { mailChecks } from './mail.ts';
import { productChecks } from './products.ts';
import { salesforceExtraChecks } from './salesforce-extras.ts';
import { salesforceFieldChecks } from './salesforce-fields.ts';
import { salesforceOrgChecks } from './salesforce-org.ts';
import { pubSubChecks, salesforceChecks } from './salesforce.ts';
import { settingChecks } from './settings.ts';
import { storageChecks } from './storage.ts';
import { temporalChecks } from './temporal.ts';
import { whmcsActionChecks } from './whmcs-actions.ts';
import { whmcsChecks } from './whmcs.ts';

/** In the order of the report. */
const SUBJECTS = [
  settingChecks,
  storageChecks,
  temporalChecks,
  salesforceChecks,
  salesforceFieldChecks,
  salesforceOrgChecks,
  salesforceExtraChecks,
  pubSubChecks,
  whmcsChecks,
  whmcsActionChecks,
  productChecks,
  chargeChecks,
  freebitChecks,
  mailChecks,
];

/** The report says it all. */
const logger = createLogger('doctor', 'silent');

/** Checks an installation, writing nothing. */
export async function* examine(settings: Settings, given: Given = {}): AsyncGenerator<Outcome> {
  const { close, ...storage } = await openStorage(settings, logger);
  const temporal = createClient(temporalSettings(settings));
  const installation = { settings, ...given, temporal, ...storage, ...createProviders(settings) };
  try {
    for (const outcome of runChecks(SUBJECTS.flatMap((checksOf) => checksOf(installation))))
      yield await outcome;
  } finally {
    await Promise.all([close(), temporal.connection.close()]);
  }
}
