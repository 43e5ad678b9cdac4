import { condition, continueAsNew, patched, workflowInfo } from '@temporalio/workflow';
import { HOUR, MINUTE, SECOND } from '../../domain/time.ts';
import { alert, currentRun, historyIsLong, supervise, withPolicy } from '../runtime/index.ts';
import { checkBatch } from './check-batch.ts';
import { finishEarlierComparison } from './earlier-comparison.ts';
import { freebit, portal, salesforce, whmcs } from './steps.ts';

/** Before each further pass over the customers whose records a provider did not give. */
const PAUSES = [5 * SECOND, 15 * SECOND, MINUTE, 10 * MINUTE, HOUR, 3 * HOUR];

/** The nightly audit. Its copies and its progress are in Postgres, so a run that continues carries only its pass. */
export function reconciliation(resumedPass?: number): Promise<void> {
  return supervise('critical', async () => {
    if (!patched('audit')) {
      await finishEarlierComparison();
      if (!patched('audit-after-comparison')) return;
    }
    // Even a refusal waits for an operator, since an audit that failed would look like one that found nothing.
    await withPolicy('neverFail', () => audit(workflowInfo().firstExecutionRunId, resumedPass));
  });
}

async function audit(auditId: string, resumedPass?: number): Promise<void> {
  if (resumedPass === undefined) await copyLists(auditId);
  for (let pass = resumedPass ?? 0; ; pass++) {
    await repeatUntilDone(() => checkNextBatch(auditId, pass), pass);
    await portal.announceFindings(auditId);
    if (!(await waitForAnotherPass(auditId, pass))) break;
  }
  await portal.discardCopies(auditId);
}

async function copyLists(auditId: string): Promise<void> {
  await portal.pruneExpiredRows();
  await portal.catchUpCases();
  await whmcs.checkCharges();
  await portal.queueKnownClients(auditId);
  await salesforce.copyCatalog(auditId);
  await repeatUntilDone(() => salesforce.copyOrders(auditId));
  await repeatUntilDone(() => whmcs.copyClients(auditId));
  await repeatUntilDone(() => whmcs.copyServices(auditId));
}

/** True if no customer is left in this pass. */
async function checkNextBatch(auditId: string, pass: number): Promise<boolean> {
  const clientIds = await portal.nextCustomers(auditId, pass);
  const [first] = clientIds;
  if (first === undefined) return true;
  currentRun().show({ stage: 'running', details: `Checking the customers from WHMCS client ${first} on.` });
  const batch = { auditId, snapshot: auditId, clientIds, startedAt: Date.now() };
  await salesforce.copyAccounts(batch);
  const withoutDetails = await whmcs.copyClientDetails(batch);
  await freebit.copyLines(batch);
  const { unread } = await checkBatch(batch, `${pass}-${first}`);
  await portal.finishCustomers(auditId, pass, clientIds, [...withoutDetails, ...unread]);
  return false;
}

/** False if nobody is left, or it is time to leave them to the next night. */
async function waitForAnotherPass(auditId: string, pass: number): Promise<boolean> {
  const left = await portal.nextCustomers(auditId, pass + 1);
  if (left.length === 0) return false;
  const problem = `Some records of these WHMCS clients, and perhaps of more, could not be read: ${left.join(', ')}.`;
  const pause = PAUSES[pass];
  if (pause === undefined) {
    alert(`audit-incomplete.${auditId}`, {
      event: 'audit-incomplete',
      text: `${problem} The workers' logs say why.`,
    });
    return false;
  }
  const run = currentRun();
  const { retryRequests } = run;
  run.show({ stage: 'running', details: `${problem} To try them again now, send the signal \`retry\`.` });
  await condition(() => run.retryRequests !== retryRequests, pause, { summary: 'Wait before another pass' });
  return true;
}

async function repeatUntilDone(step: () => Promise<boolean>, pass?: number): Promise<void> {
  while (!(await step())) if (historyIsLong()) await continueAsNew<typeof reconciliation>(pass);
}
