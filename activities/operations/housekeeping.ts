import { idSubmissionRun } from '../../domain/account/id-check.ts';
import { DAY } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';

/** Far beyond a namespace's retention, which Temporal Cloud holds to 90 days. */
const PAST_ANY_RESET = 400 * DAY;

export function housekeepingActivities({ store, runs }: Dependencies<'workflows'>) {
  /** A run deletes its own upload, unless it was terminated or never started. */
  async function pruneIdUploads(): Promise<void> {
    for (const { id, userId } of await store.idUploads.older()) {
      const user = await store.users.findById(userId);
      if (!user || !(await runs.openStage(idSubmissionRun(user.sfAccountId))))
        await store.idUploads.discard({ id });
    }
  }

  return {
    async pruneExpiredRows(): Promise<void> {
      const longAgo = new Date(Date.now() - PAST_ANY_RESET);
      await Promise.all([
        store.ledger.prune(longAgo),
        store.findings.prune(longAgo),
        store.audit.prune(),
        store.requests.prune(),
        store.users.prunePendingPasswords(),
        store.auditWorkspace.prune(),
        pruneIdUploads(),
      ]);
    },
  };
}

export type HousekeepingActivities = ReturnType<typeof housekeepingActivities>;
