import { z } from 'zod';
import { CommandError } from '../command-error.ts';
import { flag, httpUrl, wholeNumber } from './values.ts';

export const events = z.object({
  SF_EVENTS_ENABLED: flag.default(false),
  SF_PUBSUB_URL: httpUrl.optional(),
  // Salesforce promises a sign of life every 270 s.
  SF_PUBSUB_SILENCE_MS: wholeNumber(1, 3_600_000).default(300_000),
});

/** Undefined while the subscriber is off. */
export function eventSettings(
  settings: z.output<typeof events>,
): { url: string; silenceMs: number } | undefined {
  if (!settings.SF_EVENTS_ENABLED) return undefined;
  if (!settings.SF_PUBSUB_URL)
    throw new CommandError(
      "SF_EVENTS_ENABLED needs SF_PUBSUB_URL. Salesforce's is https://api.pubsub.salesforce.com:7443",
    );
  return { url: settings.SF_PUBSUB_URL, silenceMs: settings.SF_PUBSUB_SILENCE_MS };
}
