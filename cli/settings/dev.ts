import { z } from 'zod';
import { api } from './api.ts';
import { codecServer } from './codec-server.ts';
import { isProduction } from './general.ts';
import { oneOf, port, text, wholeNumber } from './values.ts';

/** What `dev`, `demo` and `sandbox` read, beyond what they hand on. */
export const dev = z.object({
  NODE_ENV: text
    .refine(
      (value) => !isProduction(value),
      'must be development, test or not set: this command runs the sandbox',
    )
    .optional(),
  DATA_DIR: text.default('.data'),
  PORT: api.shape.PORT,
  API_METRICS_PORT: port.default(4091),
  WORKER_METRICS_PORT: port.default(4092),
  SANDBOX_PORT: port.default(4010),
  CODEC_PORT: codecServer.shape.CODEC_PORT,
  SANDBOX_SMTP_PORT: port.default(4025),
  SANDBOX_PUBSUB_PORT: port.default(4043),
  POSTGRES_PORT: port.default(4032),
  REDIS_PORT: port.default(4079),
  TEMPORAL_PORT: port.default(7233),
  TEMPORAL_UI_PORT: port.default(8233),
  SANDBOX_PROFILE: text.default('plain'),
  SANDBOX_FLOW: oneOf(['callout', 'event', 'both', 'none']).default('callout'),
  SANDBOX_LINE_DELAY_MS: wholeNumber(0).default(0),
  TEMPORAL_BIN: text.optional(),
  REDIS_BIN: text.optional(),
  POSTGRES_BIN: text.optional(),
});

export type DevSettings = z.output<typeof dev>;
