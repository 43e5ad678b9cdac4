import { condition, continueAsNew, setHandler } from '@temporalio/workflow';
import { findingsChanged } from '../messages.ts';
import {
  alertOperator,
  currentRun,
  finishBackgroundWork,
  historyIsLong,
  supervise,
} from '../runtime/index.ts';
import { recordAudit } from '../steps.ts';
import { portal, salesforce } from './steps.ts';

const DRIFT_FOUND = { kind: 'refused', code: 'DRIFT_FOUND', detail: 'Findings are open.' } as const;

/** Opens a finding's Case, and closes it if the finding has ended. */
export function findingCase(id: number): Promise<void> {
  return supervise('critical', () => salesforce.updateFindingCase(id));
}

/** Staff say that a finding is as it should be. */
export function dismissFinding(id: number): Promise<void> {
  return supervise('customerWaiting', async () => {
    await portal.markDismissed(id);
    await recordAudit({ id: `dismiss-finding-${id}`, action: 'finding-dismissed', subject: String(id) });
  });
}

/**
 * Waits for an operator while findings are open, and alerts once for each audit. It is a run of its own, so that the
 * audit's run ends and never holds up the next one.
 */
export function openFindings(alertedAudit?: string): Promise<void> {
  return supervise('critical', async () => {
    const run = currentRun();
    const heard = { auditId: alertedAudit, changes: 0 };
    const onChange = (auditId?: string): void => {
      heard.auditId = auditId ?? heard.auditId;
      heard.changes++;
    };
    setHandler(findingsChanged, onChange, { description: 'Sent by Kaitsu when a finding or an audit ends.' });

    for (let retryRequests = 0; ;) {
      const { changes, auditId } = heard;
      const hasNews = (): boolean => heard.changes !== changes || run.retryRequests !== retryRequests;
      const details = await portal.describeOpenFindings();
      if (details) run.show({ stage: 'needs-operator', errorCode: DRIFT_FOUND.code, details });
      if (details && auditId !== alertedAudit) alertOperator('The daily comparison', DRIFT_FOUND);
      alertedAudit = auditId;
      await finishBackgroundWork();
      if (!details && !hasNews()) return;
      if (historyIsLong() && !hasNews()) await continueAsNew<typeof openFindings>(alertedAudit);

      await condition(hasNews);
      if (run.retryRequests === retryRequests) continue;
      ({ retryRequests } = run);
      await portal.startAudit();
    }
  });
}
