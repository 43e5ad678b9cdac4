import { z } from 'zod';
import type { FreebitSettings, MasterAccount } from '../../providers/freebit/api.ts';
import { CommandError } from '../command-error.ts';
import { providerCalls } from './provider-calls.ts';
import { httpUrl, rate, text } from './values.ts';

export const freebit = z.object({
  ...providerCalls.shape,
  FREEBIT_API_URL: httpUrl,
  FREEBIT_OEM_ID: text,
  FREEBIT_OEM_KEY: text,
  FREEBIT_MASTER_ACCOUNT: z.string().max(64, 'is longer than 64 characters').optional(),
  FREEBIT_MASTER_PASSWORD: z.string().max(256, 'is longer than 256 characters').optional(),
  FREEBIT_RELATION_CODE: text.optional(),
  FREEBIT_RATE_LIMIT: rate.optional(),
});

type Settings = z.output<typeof freebit>;

function masterAccount(settings: Settings): MasterAccount | undefined {
  const {
    FREEBIT_MASTER_ACCOUNT: name,
    FREEBIT_MASTER_PASSWORD: password,
    FREEBIT_RELATION_CODE: relationCode,
  } = settings;
  if (name && relationCode) return { name, password, relationCode };
  if (name ?? password ?? relationCode)
    throw new CommandError(
      'A master account at Freebit needs both FREEBIT_MASTER_ACCOUNT and FREEBIT_RELATION_CODE.',
    );
  return undefined;
}

export const freebitSettings = (settings: Settings): FreebitSettings => ({
  url: settings.FREEBIT_API_URL,
  oemId: settings.FREEBIT_OEM_ID,
  oemKey: settings.FREEBIT_OEM_KEY,
  master: masterAccount(settings),
  timeoutMs: settings.PROVIDER_TIMEOUT_MS,
});
