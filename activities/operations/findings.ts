import { log } from '@temporalio/activity';
import { caseFor, closingNote, type Finding } from '../../domain/operations/finding.ts';
import { ProviderError } from '../../providers/call.ts';
import { caseActivities } from '../common/cases.ts';
import type { Dependencies } from '../dependencies.ts';

const isDenial = (error: unknown): error is ProviderError =>
  error instanceof ProviderError && ['refused', 'misconfigured'].includes(error.fault.kind);

export function findingCaseActivities(dependencies: Dependencies<'salesforce'>) {
  const { salesforce, store } = dependencies;
  const { openCase } = caseActivities(dependencies);

  async function open(finding: Finding): Promise<string> {
    const { id, clientId, firstSeenAt } = finding;
    const user = clientId ? await store.users.findByClient(clientId) : undefined;
    // With the time, since a database that is restored gives out the same ids again.
    const caseId = await openCase(`finding-${id}-${firstSeenAt}`, caseFor(finding, user));
    await store.findings.noteCase(id, { caseId });
    return caseId;
  }

  /** Where the org does not let Kaitsu close a Case, staff do. */
  async function close(finding: Finding, caseId: string): Promise<void> {
    await salesforce.closeCase(caseId, closingNote(finding)).catch((error: unknown) => {
      if (!isDenial(error)) throw error;
      log.warn("Salesforce did not let a finding's Case be closed", { caseId, reason: error.reason });
    });
    await store.findings.noteCase(finding.id, { caseEnded: true });
  }

  return {
    async updateFindingCase(id: number): Promise<void> {
      const finding = await store.findings.find(id);
      if (!finding?.isCaseBehind) return;
      const caseId = finding.caseId ?? (await open(finding));
      if (finding.status !== 'open') await close(finding, caseId);
    },
  };
}

export type FindingCaseActivities = ReturnType<typeof findingCaseActivities>;
