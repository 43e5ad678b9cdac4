import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { PAYMENT_METHOD, PRICEBOOK_ID } from '../../sandbox/index.ts';
import type { Environment } from '../settings/read.ts';
import { service, type DevSettings } from '../settings/schema.ts';

export const loopback = (port: number): string => `http://127.0.0.1:${port}`;

function writePrivateFile(path: string, content: string): void {
  writeFileSync(`${path}.new`, content, { mode: 0o600 });
  renameSync(`${path}.new`, path);
}

export function writeEnvFile(path: string, env: Environment): void {
  const lines = Object.entries(env).map(([name, value]) => `${name}=${value}\n`);
  writePrivateFile(path, lines.join(''));
}

/** Secrets are made on first use and then kept, since what is stored can be read only with them. */
function secretsIn(dataDir: string): (name: string, encoding?: 'hex' | 'base64') => string {
  const path = join(dataDir, 'secrets.json');
  const secrets = existsSync(path)
    ? z.record(z.string(), z.string()).parse(JSON.parse(readFileSync(path, 'utf8')))
    : {};
  return (name, encoding = 'hex') => {
    const known = secrets[name];
    if (known) return known;
    const secret = (secrets[name] = randomBytes(32).toString(encoding));
    writePrivateFile(path, JSON.stringify(secrets, null, 2));
    return secret;
  };
}

function signingKeyIn(dataDir: string): string {
  const path = join(dataDir, 'salesforce-key.pem');
  if (!existsSync(path)) {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    writePrivateFile(path, privateKey.export({ type: 'pkcs8', format: 'pem' }).toString());
  }
  return path;
}

/** The settings that point the API and the worker at the embedded services and the sandbox. */
export function localEnvironment(settings: DevSettings): Environment {
  const secret = secretsIn(settings.DATA_DIR);
  const sandbox = loopback(settings.SANDBOX_PORT);
  return {
    PORT: String(settings.PORT),
    DATABASE_URL: `postgresql://kaitsu:${secret('postgres')}@127.0.0.1:${settings.POSTGRES_PORT}/postgres`,
    REDIS_URL: `redis://127.0.0.1:${settings.REDIS_PORT}`,
    TEMPORAL_ADDRESS: `127.0.0.1:${settings.TEMPORAL_PORT}`,
    TEMPORAL_NAMESPACE: 'default',
    TEMPORAL_UI_URL: loopback(settings.TEMPORAL_UI_PORT),
    PAYLOAD_KEYS: `dev:${secret('payloads', 'base64')}`,
    AUTH_SECRET: secret('auth'),
    ID_HASH_KEY: secret('ids'),

    SF_LOGIN_URL: sandbox,
    SF_CLIENT_ID: 'kaitsu-sandbox',
    SF_USERNAME: 'integration@kaitsu.example',
    SF_PRIVATE_KEY_PATH: signingKeyIn(settings.DATA_DIR),
    SF_PRICEBOOK_ID: PRICEBOOK_ID,
    SF_WEBHOOK_SECRET: secret('salesforce-webhook'),
    SF_EVENTS_ENABLED: 'true',
    SF_PUBSUB_URL: loopback(settings.SANDBOX_PUBSUB_PORT),

    WHMCS_API_URL: `${sandbox}/includes/api.php`,
    WHMCS_API_KEY: secret('whmcs-identifier'),
    WHMCS_API_SECRET: secret('whmcs-secret'),
    WHMCS_WEBHOOK_SECRET: secret('whmcs-webhook'),
    WHMCS_PAYMENT_METHOD: PAYMENT_METHOD,

    FREEBIT_API_URL: `${sandbox}/emptool/api`,
    FREEBIT_OEM_ID: 'kaitsu-sandbox',
    FREEBIT_OEM_KEY: secret('freebit'),

    SMTP_URL: `smtp://127.0.0.1:${settings.SANDBOX_SMTP_PORT}`,
    MAIL_FROM: 'portal@kaitsu.example',
    MAIL_SUPPORT_CC: 'support@kaitsu.example',
  };
}

/** The sandbox itself, or a proxy in front of it. */
const ON_LOOPBACK = /^https?:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/i;

/** The local settings, under whatever the user has set: a provider whose URL is set replaces its simulator. */
export function withUsersOwn(local: Environment, own: Environment): Environment {
  const defaults = { ...local };
  // The sandbox has none of a real org's events, and must not be sent its tokens.
  if (own.SF_LOGIN_URL && !ON_LOOPBACK.test(own.SF_LOGIN_URL)) {
    delete defaults.SF_EVENTS_ENABLED;
    delete defaults.SF_PUBSUB_URL;
  }
  return {
    ...defaults,
    ...Object.fromEntries(Object.entries(own).filter(([name]) => name in service.shape)),
  };
}
