import { DAY } from '../domain/time.ts';
import type { Database } from './connections.ts';

export interface AuditEvent {
  /** Given by a workflow step, so that a repeat adds no second row. */
  id?: string;
  action: string;
  userId?: string;
  /** A record id or a keyed hash of an email. */
  subject?: string;
  ip?: string;
  requestId?: string;
}

/** One row for an approval, however often its source repeats it. */
export const approvalEvent = (
  sfOrderId: string,
  { source = '', issuedAt = '' }: { source?: string; issuedAt?: string },
): AuditEvent => ({ id: `${source}-${sfOrderId}-${issuedAt}`, action: 'approval', subject: sfOrderId });

export function audit(db: Database, retentionDays: number) {
  return {
    async record(event: AuditEvent): Promise<void> {
      await db.auditEvent.createMany({ data: event, skipDuplicates: true });
    },

    has: async (id: string): Promise<boolean> => (await db.auditEvent.count({ where: { id } })) > 0,

    /** Newest first. */
    about: (userId: string | undefined, subjects: string[], take: number) =>
      db.auditEvent.findMany({
        where: { OR: [{ subject: { in: subjects } }, ...(userId ? [{ userId }] : [])] },
        orderBy: { at: 'desc' },
        take,
      }),

    async prune(): Promise<void> {
      await db.auditEvent.deleteMany({ where: { at: { lt: new Date(Date.now() - retentionDays * DAY) } } });
    },
  };
}
