import { z } from 'zod';
import { hundredthsOf } from '../../domain/billing/money.ts';
import type { TaxRate } from '../../domain/billing/tax.ts';
import type { WhmcsSettings } from '../../providers/whmcs/api.ts';
import { providerCalls } from './provider-calls.ts';
import { lineFields, serviceTypes } from './service-names.ts';
import { count, httpUrl, rate, text } from './values.ts';

/** No country taxes at under 1%, so `0.1` means the same as `10` and `10%`. */
const taxRate = text
  .regex(/^\d{1,2}(\.\d{1,2})? ?%?$/, 'must be a percentage, such as 10')
  .transform((written): TaxRate => {
    const hundredths = hundredthsOf(written.replace(/ ?%/, ''));
    return hundredths < 100 && !written.includes('%') ? hundredths * 100 : hundredths;
  });

export const whmcs = z.object({
  ...providerCalls.shape,
  WHMCS_API_URL: httpUrl,
  WHMCS_API_KEY: text,
  WHMCS_API_SECRET: text,
  WHMCS_ACCESS_KEY: text.optional(),
  WHMCS_PAYMENT_METHOD: text.regex(
    /^[\w-]+$/,
    "must be a gateway's system name in half-width letters, such as stripe",
  ),
  WHMCS_CUSTOMER_NUMBER_FIELD_ID: count.default(198),
  PRICE_BOOK_TAX_RATE: taxRate.default(0),
  WHMCS_LINE_FIELDS: lineFields.optional(),
  WHMCS_SERVICE_TYPES: serviceTypes.optional(),
  WHMCS_RATE_LIMIT: rate.optional(),
});

export const whmcsSettings = (settings: z.output<typeof whmcs>): WhmcsSettings => ({
  url: settings.WHMCS_API_URL,
  identifier: settings.WHMCS_API_KEY,
  secret: settings.WHMCS_API_SECRET,
  accessKey: settings.WHMCS_ACCESS_KEY,
  paymentMethod: settings.WHMCS_PAYMENT_METHOD,
  customerNumberFieldId: settings.WHMCS_CUSTOMER_NUMBER_FIELD_ID,
  priceBookTaxRate: settings.PRICE_BOOK_TAX_RATE,
  lineFields: settings.WHMCS_LINE_FIELDS,
  serviceTypes: settings.WHMCS_SERVICE_TYPES,
  timeoutMs: settings.PROVIDER_TIMEOUT_MS,
});
