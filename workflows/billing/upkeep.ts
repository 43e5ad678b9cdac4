import { dayOfNews } from '../../domain/lines/dates.ts';
import { insist, supervise } from '../runtime/index.ts';
import { readCatalog } from '../steps.ts';
import { endPlan, settle } from './settle.ts';
import { billing } from './steps.ts';

/** Settles the services that staff have ended or restored in WHMCS, and ends the instalments that are paid off. */
export function settleServices(clientId: number): Promise<void> {
  return supervise('critical', () =>
    insist(async () => {
      const lastDay = dayOfNews(Date.now());
      const catalog = await readCatalog();
      const { ends, events } = await billing.reviewServices(clientId, lastDay, catalog);
      for (const event of events) await settle(event);
      for (const end of ends) await endPlan(end, catalog);
    }),
  );
}
