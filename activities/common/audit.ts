import { requestId } from '../../providers/request-id.ts';
import type { AuditEvent } from '../../store/audit.ts';
import type { Dependencies } from '../dependencies.ts';

export function auditActivities({ store }: Dependencies<'workflows'>) {
  return {
    recordAudit: (event: AuditEvent & { id: string }): Promise<void> =>
      store.audit.record({ ...event, requestId: requestId.getStore() }),
  };
}

export type AuditActivities = ReturnType<typeof auditActivities>;
