import { FaultError } from '../../domain/faults.ts';
import { createClient } from '../../temporal/client.ts';
import { webUiLinks } from '../../temporal/web-ui.ts';
import { CommandError } from '../command-error.ts';
import { printReport } from '../desk/print.ts';
import { reportOn } from '../desk/report.ts';
import { whoIn } from '../desk/start.ts';
import { createLogger } from '../logger.ts';
import { accessSettings } from '../settings/access.ts';
import { readSettings } from '../settings/read.ts';
import { service } from '../settings/schema.ts';
import { temporalSettings } from '../temporal-settings.ts';
import { createProviders, openStorage } from '../wiring.ts';

export async function run({ json }: { json?: boolean }, args: string[]): Promise<void> {
  const settings = readSettings(service);
  const { store, close } = await openStorage(settings, createLogger('customer', 'silent'));
  const temporal = createClient(temporalSettings(settings));
  const { salesforce, whmcs } = createProviders(settings);
  const webUi = webUiLinks(settings.TEMPORAL_UI_URL ?? '', settings.TEMPORAL_NAMESPACE);
  try {
    const report = await reportOn(whoIn(args), {
      store,
      temporal,
      salesforce,
      whmcs,
      webUi,
      access: accessSettings(settings),
    });
    const text = json ? JSON.stringify(report, undefined, 2) : printReport(report);
    // The process exits next, and would cut a long report off in a pipe.
    await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  } catch (error) {
    throw error instanceof FaultError ? new CommandError(error.fault.detail) : error;
  } finally {
    await Promise.all([close(), temporal.connection.close()]);
  }
}
