import { z } from 'zod';
import type { WhmcsSettings } from '../../providers/whmcs/api.ts';
import { providerCalls } from './provider-calls.ts';
import { count, httpUrl, rate, text } from './values.ts';

export const whmcs = z.object({
  ...providerCalls.shape,
  WHMCS_API_URL: httpUrl,
  WHMCS_API_KEY: text,
  WHMCS_API_SECRET: text,
  WHMCS_ACCESS_KEY: text.optional(),
  WHMCS_PAYMENT_METHOD: text,
  WHMCS_CUSTOMER_NUMBER_FIELD_ID: count.default(198),
  WHMCS_RATE_LIMIT: rate.optional(),
});

export const whmcsSettings = (settings: z.output<typeof whmcs>): WhmcsSettings => ({
  url: settings.WHMCS_API_URL,
  identifier: settings.WHMCS_API_KEY,
  secret: settings.WHMCS_API_SECRET,
  accessKey: settings.WHMCS_ACCESS_KEY,
  paymentMethod: settings.WHMCS_PAYMENT_METHOD,
  customerNumberFieldId: settings.WHMCS_CUSTOMER_NUMBER_FIELD_ID,
  timeoutMs: settings.PROVIDER_TIMEOUT_MS,
});
