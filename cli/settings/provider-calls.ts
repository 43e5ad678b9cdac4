import { z } from 'zod';
import { count, wholeNumber } from './values.ts';

export const providerCalls = z.object({
  PROVIDER_TIMEOUT_MS: wholeNumber(1, 120_000).default(30_000),
  PROVIDER_SETTLE_MS: count.default(120_000),
});
