import { randomUUID } from 'node:crypto';
import type { Client } from '@temporalio/client';
import type { CustomerHint } from '../domain/operations/audit.ts';
import { PRIORITIES, TASK_QUEUES } from '../domain/queues.ts';
import { checkCustomer, openFindings, reconciliation } from '../workflows/index.ts';
import { findingsChanged } from '../workflows/messages.ts';

/** Nobody waits for an audit, so its steps go last on every task queue. */
export const BEHIND_OTHER_WORK = { taskQueue: TASK_QUEUES.workflows, priority: PRIORITIES.audit };

export const OPEN_FINDINGS_ID = 'open-findings';

export async function startAudit(client: Client): Promise<void> {
  await client.workflow.start(reconciliation, {
    ...BEHIND_OTHER_WORK,
    workflowId: 'reconciliation-retry',
    workflowIdConflictPolicy: 'USE_EXISTING',
    staticSummary: "Audit again at an operator's request",
  });
}

export async function startChore(client: Client, workflowType: string, clientId: number): Promise<void> {
  await client.workflow.start(workflowType, {
    taskQueue: TASK_QUEUES.workflows,
    priority: PRIORITIES.background,
    workflowId: `${workflowType}-${clientId}`,
    workflowIdConflictPolicy: 'USE_EXISTING',
    args: [clientId],
    staticSummary: `Put right what the audit found for WHMCS client ${clientId}`,
  });
}

export async function announceFindings(client: Client, auditId: string): Promise<void> {
  await client.workflow.signalWithStart(openFindings, {
    ...BEHIND_OTHER_WORK,
    workflowId: OPEN_FINDINGS_ID,
    signal: findingsChanged,
    signalArgs: [auditId],
    staticSummary: 'Wait for the open findings to be mended',
  });
}

export async function startCustomerCheck(client: Client, hint: CustomerHint): Promise<void> {
  await client.workflow.start(checkCustomer, {
    ...BEHIND_OTHER_WORK,
    // Each hint has a run, since one that joined another's might arrive after its last reading.
    workflowId: `check-client-${hint.clientId}-${randomUUID()}`,
    args: [hint],
    staticSummary: `Audit WHMCS client ${hint.clientId}`,
  });
}
