import { z } from 'zod';
import type { FreebitSettings } from '../../providers/freebit/api.ts';
import { providerCalls } from './provider-calls.ts';
import { httpUrl, rate, text } from './values.ts';

export const freebit = z.object({
  ...providerCalls.shape,
  FREEBIT_API_URL: httpUrl,
  FREEBIT_OEM_ID: text,
  FREEBIT_OEM_KEY: text,
  FREEBIT_RATE_LIMIT: rate.optional(),
});

export const freebitSettings = (settings: z.output<typeof freebit>): FreebitSettings => ({
  url: settings.FREEBIT_API_URL,
  oemId: settings.FREEBIT_OEM_ID,
  oemKey: settings.FREEBIT_OEM_KEY,
  timeoutMs: settings.PROVIDER_TIMEOUT_MS,
});
