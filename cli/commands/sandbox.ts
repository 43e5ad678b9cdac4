import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { stopRequested } from '../lifecycle.ts';
import { readSettings } from '../settings/read.ts';
import { dev } from '../settings/schema.ts';
import { localEnvironment, loopback, writeEnvFile } from '../stack/environment.ts';
import { requireFreePorts } from '../stack/ports.ts';
import { startSandboxFor } from '../stack/sandbox.ts';

const PROVIDER_SETTING = /^(SF|WHMCS|FREEBIT|SMTP|MAIL)_/;

/** The simulators alone, for a deployment that brings its own servers and secrets. */
export async function run(): Promise<void> {
  const given = readSettings(dev);
  const settings = { ...given, DATA_DIR: resolve(given.DATA_DIR) };
  const { SANDBOX_PORT, SANDBOX_SMTP_PORT, SANDBOX_PUBSUB_PORT } = settings;
  await requireFreePorts({ SANDBOX_PORT, SANDBOX_SMTP_PORT, SANDBOX_PUBSUB_PORT }, 0);
  mkdirSync(settings.DATA_DIR, { recursive: true });
  const env = localEnvironment(settings);
  const stopped = stopRequested();
  const sandbox = await startSandboxFor(settings, env);

  const path = join(settings.DATA_DIR, 'providers.env');
  writeEnvFile(path, Object.fromEntries(Object.entries(env).filter(([name]) => PROVIDER_SETTING.test(name))));
  console.log(`  Sandbox console  ${loopback(SANDBOX_PORT)}`);
  console.log(`  Its settings     ${path}`);
  console.log('The sandbox is ready. Ctrl-C stops it.');

  await stopped;
  await sandbox.close();
}
