import { WorkflowNotFoundError, type Client } from '@temporalio/client';
import { Gauge } from 'prom-client';
import type { Finding, FindingName, Findings, NewFinding } from '../domain/operations/finding.ts';
import { FINDING_KINDS, type FindingKind } from '../domain/operations/kinds/index.ts';
import { PRIORITIES, TASK_QUEUES } from '../domain/queues.ts';
import { findingCase } from '../workflows/index.ts';
import { findingsChanged } from '../workflows/messages.ts';
import { OPEN_FINDINGS_ID } from './audits.ts';

interface FindingRows {
  record(finding: NewFinding): Promise<Finding>;
  close(finding: FindingName): Promise<Finding[]>;
  countOpen(): Promise<Partial<Record<FindingKind, number>>>;
}

/** The row comes first, so a Case whose run could not be started is caught up by a repeat, or by the next audit. */
export function createFindings(rows: FindingRows, client: Client): Findings {
  async function updateCases(findings: Finding[]): Promise<void> {
    const behind = findings.filter(({ isCaseBehind }) => isCaseBehind);
    for (const { id, status } of behind) {
      await client.workflow.start(findingCase, {
        taskQueue: TASK_QUEUES.workflows,
        priority: PRIORITIES.background,
        // A run for each status, since one that joined an earlier run might come after its reading.
        workflowId: `finding-${id}-${status}`,
        workflowIdConflictPolicy: 'USE_EXISTING',
        args: [id],
        staticSummary: `Tell staff that finding ${id} is ${status}`,
      });
    }
    if (behind.length === 0) return;
    await client.workflow
      .getHandle(OPEN_FINDINGS_ID)
      .signal(findingsChanged)
      .catch((error: unknown) => {
        if (!(error instanceof WorkflowNotFoundError)) throw error;
      });
  }

  return {
    open: async (finding) => updateCases([await rows.record(finding)]),
    close: async (finding) => updateCases(await rows.close(finding)),
    updateCases,
  };
}

export function gaugeOpenFindings(rows: FindingRows): Gauge {
  return new Gauge({
    name: 'kaitsu_open_findings',
    help: 'Findings that are neither closed nor dismissed. Every worker reports the same figure.',
    labelNames: ['kind'],
    async collect() {
      // No figure is better than a stale one.
      const counts = await rows.countOpen().catch(() => this.reset());
      if (!counts) return;
      for (const kind of Object.keys(FINDING_KINDS) as FindingKind[]) this.set({ kind }, counts[kind] ?? 0);
    },
  });
}
