import { sleep, uuid4 } from '@temporalio/workflow';
import type { CustomerHint } from '../../domain/operations/audit.ts';
import { MINUTE, SECOND } from '../../domain/time.ts';
import { supervise } from '../runtime/index.ts';
import { checkBatch } from './check-batch.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

/** Before each look. The first lets WHMCS save the change. After the last, the nightly audit takes over. */
const PAUSES = [SECOND, 2 * SECOND, 5 * SECOND, 15 * SECOND, MINUTE, 10 * MINUTE];

/** Brings the audit's checks forward for one customer. */
export function checkCustomer({ clientId, afterRun }: CustomerHint): Promise<void> {
  return supervise('oneRound', async () => {
    for (const pause of PAUSES) {
      await sleep(pause, { summary: 'Wait for the work in hand' });
      if (afterRun && (await portal.isRunOpen(afterRun))) continue;
      const auditId = uuid4();
      const isSettled = await look(auditId, clientId);
      await portal.discardCopies(auditId);
      if (isSettled) return;
    }
  });
}

async function look(auditId: string, clientId: number): Promise<boolean> {
  const batch = { auditId, snapshot: auditId, clientIds: [clientId], startedAt: Date.now(), isHinted: true };
  if ((await whmcs.copyBillingOf(batch)).length === 0) return false;
  await salesforce.copyCatalog(auditId);
  await salesforce.copyAccounts(batch);
  await salesforce.copyOrdersOf(auditId, clientId);
  await freebit.copyLines(batch);
  if (await portal.needsAllServices(batch)) while (!(await whmcs.copyServices(auditId)));
  const { unread, isWaiting } = await checkBatch(batch, 'again');
  return unread.length === 0 && !isWaiting;
}
