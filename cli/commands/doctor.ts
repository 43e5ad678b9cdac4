import { createClient } from '../../temporal/client.ts';
import { CommandError } from '../command-error.ts';
import { runChecks } from '../doctor/check.ts';
import { providerChecks } from '../doctor/providers.ts';
import { storageChecks, temporalChecks } from '../doctor/services.ts';
import { createLogger } from '../logger.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';
import { createProviders, openStorage } from '../wiring.ts';

export async function run(): Promise<void> {
  const settings = readSettings(service);
  const { db, redis, close } = await openStorage(settings, createLogger('doctor', 'silent'));
  const checks = [
    ...storageChecks(db, redis),
    ...temporalChecks(createClient(temporalSettings(settings))),
    ...providerChecks(settings, createProviders(settings)),
  ];

  const counts = { ok: 0, FAIL: 0, skip: 0 };
  for (const outcome of runChecks(checks)) {
    const { name, status, lines } = await outcome;
    counts[status] += 1;
    console.log([`${status.padEnd(5)} ${name}`, ...lines].join('\n        '));
  }
  await close();

  const summary = `\n${counts.ok} passed, ${counts.FAIL} failed, ${counts.skip} skipped.`;
  if (counts.FAIL > 0) throw new CommandError(summary);
  console.log(summary);
}
