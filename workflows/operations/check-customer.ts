import { sleep, uuid4 } from '@temporalio/workflow';
import type { CustomerHint } from '../../domain/operations/audit.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import { supervise } from '../runtime/index.ts';
import { checkBatch } from './check-batch.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

/** Before each look. The first lets WHMCS save the change. After the last, the nightly audit takes over. */
const PAUSES = [SECOND, 2 * SECOND, 5 * SECOND, 15 * SECOND, MINUTE, 10 * MINUTE];

/** Brings the audit's checks forward for one customer. */
export function checkCustomer(hint: CustomerHint): Promise<void> {
  return supervise('oneRound', async () => {
    for (const pause of PAUSES) {
      await sleep(pause, { summary: 'Wait for the work in hand' });
      if (hint.afterRun && (await portal.isRunOpen(hint.afterRun))) continue;
      const auditId = uuid4();
      const isSettled = await look(auditId, hint);
      await portal.discardCopies(auditId);
      if (isSettled) return;
    }
  });
}

/** False if a provider did not give all records, or a finding waits on work in hand. */
async function look(auditId: string, { clientId, serviceId }: CustomerHint): Promise<boolean> {
  const batch = { auditId, snapshot: auditId, clientIds: [clientId], startedAt: Date.now(), serviceId };
  if ((await whmcs.copyBillingOf(batch)).length === 0) return false;
  await salesforce.copyCatalog(auditId);
  await salesforce.copyAccounts(batch);
  await salesforce.copyOrdersOf(auditId, clientId);
  await freebit.copyLines(batch);
  if (await portal.needsAllServices(batch)) while (!(await whmcs.copyServices(auditId)));
  const { unread, isWaiting } = await checkBatch(batch, 'again');
  return unread.length === 0 && !isWaiting;
}
