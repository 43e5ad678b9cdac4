import { HOUR, tokyoDate } from '../../domain/time.ts';
import { insist, supervise } from '../runtime/index.ts';
import { readCatalog } from '../steps.ts';
import { endPlan, settle } from './settle.ts';
import { billing } from './steps.ts';

/** WHMCS does not say when a service ended. What the audit finds at night is taken to be of the day before. */
const NIGHT = 6 * HOUR;

/** Settles the plans that staff have ended or restored in WHMCS, and ends the instalments that are paid off. */
export function settleServices(clientId: number): Promise<void> {
  return supervise('critical', () =>
    insist(async () => {
      const lastDay = tokyoDate(Date.now() - NIGHT);
      const catalog = await readCatalog();
      const { ends, events } = await billing.reviewServices(clientId, lastDay, catalog);
      for (const event of events) await settle(event);
      for (const end of ends) await endPlan(end, catalog);
    }),
  );
}
