import { z } from 'zod';
import { count } from './values.ts';

export const providerCalls = z.object({
  PROVIDER_TIMEOUT_MS: count.max(120_000).default(30_000),
  PROVIDER_SETTLE_MS: count.default(120_000),
});
