import { Refusal } from '../../domain/faults.ts';
import { describeFindings } from '../../domain/operations/audit.ts';
import type { Dependencies } from '../dependencies.ts';

const BATCH_SIZE = 100;
const CASES_CAUGHT_UP = 500;
const FINDINGS_SHOWN = 40;

/** An audit's progress, and what it leaves for staff. */
export function auditProgressActivities({ store, findings, runs }: Dependencies<'workflows'>) {
  const { queue, discard } = store.auditWorkspace;

  const countOpen = async (): Promise<number> =>
    Object.values(await store.findings.countOpen()).reduce((sum, count) => sum + count, 0);

  return {
    queueKnownClients: queue.addKnownClients,

    nextCustomers: (auditId: string, pass: number): Promise<number[]> =>
      queue.next(auditId, pass, BATCH_SIZE),

    finishCustomers: queue.finish,

    discardCopies: discard,

    catchUpCases: async (): Promise<void> =>
      findings.updateCases(await store.findings.withCaseBehind(CASES_CAUGHT_UP)),

    async announceFindings(auditId: string): Promise<void> {
      if ((await countOpen()) > 0) await runs.announceFindings(auditId);
    },

    /** Undefined if none is open. */
    async describeOpenFindings(): Promise<string | undefined> {
      const shown = await store.findings.listOpen(FINDINGS_SHOWN);
      return shown.length > 0 ? describeFindings(await countOpen(), shown) : undefined;
    },

    startAudit: (): Promise<void> => runs.startAudit(),

    isRunOpen: async (workflowId: string): Promise<boolean> =>
      (await runs.openStage(workflowId)) !== undefined,

    /** A repeat changes nothing. An operator types the id into Web UI, so it may be anything. */
    async markDismissed(id: unknown): Promise<void> {
      const isId = typeof id === 'number' && Number.isInteger(id) && Math.abs(id) < 2 ** 31;
      if (isId) await store.findings.dismiss(id);
      const finding = isId ? await store.findings.find(id) : undefined;
      if (finding?.status !== 'dismissed') {
        const detail = finding ? `Finding ${finding.id} is closed already.` : 'No finding has this id.';
        throw new Refusal('NOT_FOUND', { detail });
      }
      await findings.updateCases([finding]);
    },
  };
}

export type AuditProgressActivities = ReturnType<typeof auditProgressActivities>;
