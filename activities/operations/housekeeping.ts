import { idSubmissionRun } from '../../domain/account/id-check.ts';
import type { Dependencies } from '../dependencies.ts';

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
      await Promise.all([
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
