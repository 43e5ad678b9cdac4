import { createPublicKey } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { z } from 'zod';
import { profileText, startSandbox } from '../../sandbox/index.ts';
import { readSettings, type Environment } from '../settings/read.ts';
import { service, type DevSettings } from '../settings/schema.ts';
import { loopback } from './environment.ts';
import { logPath } from './services.ts';

/** Read here, and not with the other settings, so that the API and the worker never load the sandbox. */
const readProfile = ({ SANDBOX_PROFILE }: DevSettings): string[] =>
  readSettings(z.object({ SANDBOX_PROFILE: profileText }), { SANDBOX_PROFILE }).SANDBOX_PROFILE;

/** Starts the sandbox, knowing the credentials that the API and the worker will present. */
export function startSandboxFor(dev: DevSettings, env: Environment): ReturnType<typeof startSandbox> {
  const settings = readSettings(service, env);
  return startSandbox({
    port: dev.SANDBOX_PORT,
    smtpPort: dev.SANDBOX_SMTP_PORT,
    pubsub: { port: dev.SANDBOX_PUBSUB_PORT, keepAliveMs: settings.SF_PUBSUB_SILENCE_MS / 4 },
    dataDir: join(dev.DATA_DIR, 'sandbox'),
    flow: dev.SANDBOX_FLOW,
    profile: readProfile(dev),
    lineDelayMs: dev.SANDBOX_LINE_DELAY_MS,
    apiUrl: loopback(dev.PORT),
    temporalUiUrl: loopback(dev.TEMPORAL_UI_PORT),
    namespace: settings.TEMPORAL_NAMESPACE,
    onError: (error) =>
      appendFileSync(logPath(dev, 'sandbox'), `${new Date().toISOString()} ${inspect(error)}\n`),
    credentials: {
      sfClientId: settings.SF_CLIENT_ID,
      sfUsername: settings.SF_USERNAME,
      sfPublicKey: createPublicKey(settings.SF_PRIVATE_KEY_PATH),
      sfWebhookSecret: settings.SF_WEBHOOK_SECRET[0] ?? '',
      whmcsIdentifier: settings.WHMCS_API_KEY,
      whmcsSecret: settings.WHMCS_API_SECRET,
      freebitOemId: settings.FREEBIT_OEM_ID,
      freebitOemKey: settings.FREEBIT_OEM_KEY,
    },
  });
}
