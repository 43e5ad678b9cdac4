import type { Dependencies } from '../dependencies.ts';

export function housekeepingActivities({ store }: Dependencies<'workflows'>) {
  return {
    async pruneExpiredRows(): Promise<void> {
      await Promise.all([
        store.audit.prune(),
        store.requests.prune(),
        store.users.prunePendingPasswords(),
        store.auditWorkspace.prune(),
      ]);
    },
  };
}

export type HousekeepingActivities = ReturnType<typeof housekeepingActivities>;
