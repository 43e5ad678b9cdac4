// Every setting. docs/configuration.md explains each, and a test holds the two together.
import { z } from 'zod';
import { fieldMap } from '../../providers/salesforce/fields.ts';
import { access } from './access.ts';
import { account } from './account.ts';
import { events } from './events.ts';
import { lines } from './lines.ts';
import { observability } from './observability.ts';
import {
  addressRanges,
  count,
  file,
  flag,
  httpUrl,
  jsonFile,
  list,
  origins,
  payloadKeys,
  port,
  privateKeyFile,
  trustProxy,
} from './values.ts';

const text = z.string();
const ownSecret = z.string().min(32);

export const general = z.object({
  NODE_ENV: text.default('development'),
  LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error']).default('info'),
  HOST: text.default('127.0.0.1'),
});

export const database = z.object({ DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/ }) });

export const encryption = z.object({ PAYLOAD_KEYS: payloadKeys });

export const temporal = z.object({
  ...encryption.shape,
  TEMPORAL_ADDRESS: text,
  TEMPORAL_NAMESPACE: text.default('default'),
  TEMPORAL_API_KEY: text.optional(),
  TEMPORAL_TLS: flag.optional(),
  TEMPORAL_TLS_SERVER_NAME: text.optional(),
  TEMPORAL_TLS_CA_PATH: file.optional(),
  TEMPORAL_TLS_CERT_PATH: file.optional(),
  TEMPORAL_TLS_KEY_PATH: file.optional(),
});

export const codecServer = z.object({
  ...general.shape,
  ...encryption.shape,
  CODEC_PORT: port.default(4020),
  CODEC_ORIGINS: origins.default([]),
  CODEC_TOKEN: ownSecret.optional(),
  CODEC_JWKS_URL: z.url({ protocol: /^https?$/ }).optional(),
  CODEC_AUDIENCE: text.optional(),
  CODEC_ISSUER: text.optional(),
});

const providers = z.object({
  PROVIDER_TIMEOUT_MS: count.max(120_000).default(30_000),
  PROVIDER_SETTLE_MS: count.default(120_000),

  SF_LOGIN_URL: httpUrl,
  SF_AUDIENCE: text.default('https://login.salesforce.com'),
  SF_CLIENT_ID: text,
  SF_USERNAME: text,
  SF_PRIVATE_KEY_PATH: privateKeyFile,
  SF_PRICEBOOK_ID: text.regex(/^01s\w{12}(\w{3})?$/, 'must be the id of a price book, starting with 01s'),
  SF_FIELD_MAP_PATH: jsonFile.pipe(fieldMap).default(fieldMap.parse({})),

  WHMCS_API_URL: httpUrl,
  WHMCS_API_KEY: text,
  WHMCS_API_SECRET: text,
  WHMCS_ACCESS_KEY: text.optional(),
  WHMCS_PAYMENT_METHOD: text,
  WHMCS_CUSTOMER_NUMBER_FIELD_ID: count.default(198),

  FREEBIT_API_URL: httpUrl,
  FREEBIT_OEM_ID: text,
  FREEBIT_OEM_KEY: text,

  SMTP_URL: z.url({ protocol: /^smtps?$/ }),
  MAIL_FROM: text,
  MAIL_SUPPORT_CC: z.email(),
  SECURITY_ALERT_WEBHOOK: z.url({ protocol: /^https?$/ }).optional(),
});

const storage = z.object({
  ...database.shape,
  REDIS_URL: z.url({ protocol: /^rediss?$/ }),
  AUTH_SECRET: ownSecret,
  ID_HASH_KEY: ownSecret,
  PASSWORD_HASH_CONCURRENCY: count.default(2),
  AUDIT_LOG_RETENTION_DAYS: count.default(2555),
});

const api = z.object({
  PORT: port.default(4000),
  TRUST_PROXY: trustProxy.default(false),
  PORTAL_ORIGINS: origins.default([]),
  SF_WEBHOOK_SECRET: list.default([]),
  SF_WEBHOOK_IP_ALLOWLIST: addressRanges.optional(),
  WEBHOOK_TIMESTAMP_TOLERANCE: count.default(300_000),
});

const rate = z.coerce.number().positive().optional();

const worker = z.object({
  SF_RATE_LIMIT: rate,
  WHMCS_RATE_LIMIT: rate,
  FREEBIT_RATE_LIMIT: rate,
  MAIL_RATE_LIMIT: rate,
});

/** What `api` and `worker` read. */
export const service = z.object({
  ...general.shape,
  ...temporal.shape,
  ...storage.shape,
  ...providers.shape,
  ...api.shape,
  ...worker.shape,
  ...access.shape,
  ...account.shape,
  ...events.shape,
  ...lines.shape,
  ...observability.shape,
});

export type Settings = z.output<typeof service>;

/** What `dev` and `demo` read, beyond what they hand on. */
export const dev = z.object({
  NODE_ENV: text
    .refine((value) => value !== 'production', 'must not be production: this command runs the sandbox')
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
  SANDBOX_FLOW: z.enum(['callout', 'event', 'both', 'none']).default('callout'),
  SANDBOX_LINE_DELAY_MS: z.coerce.number().int().min(0).default(0),
  TEMPORAL_BIN: text.optional(),
  REDIS_BIN: text.optional(),
  POSTGRES_BIN: text.optional(),
});

export type DevSettings = z.output<typeof dev>;
