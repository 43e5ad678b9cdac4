import { z } from 'zod';
import type { AccountSettings } from '../../api/routes/account/settings.ts';
import { MINUTE } from '../../domain/time.ts';
import type { ApiSettings } from './api.ts';
import type { mail } from './mail.ts';
import { addressRanges, count, flag, secretList, text } from './values.ts';

export const account = z.object({
  WHMCS_WEBHOOK_SECRET: secretList.default([]),
  WHMCS_WEBHOOK_IP_ALLOWLIST: addressRanges.optional(),
  CATALOG_RATE_LIMIT: count.default(6000),
  POSTCODE_FILE: text.optional(),
  SF_SYNC_PROFILE: flag.default(false),
});

export const accountSettings = (
  settings: z.output<typeof account> & z.output<typeof mail> & ApiSettings,
): AccountSettings => ({
  whmcsSignature: {
    secrets: settings.WHMCS_WEBHOOK_SECRET,
    allowedAddresses: settings.WHMCS_WEBHOOK_IP_ALLOWLIST,
    toleranceMs: settings.WEBHOOK_TIMESTAMP_TOLERANCE,
  },
  catalogLimit: { points: settings.CATALOG_RATE_LIMIT, windowMs: MINUTE },
  defaultLanguage: settings.MAIL_DEFAULT_LANGUAGE,
  syncsAccount: settings.SF_SYNC_PROFILE,
});
