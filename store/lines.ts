import type { ErrorCode } from '../domain/errors.ts';
import {
  endsLine,
  isReplaceable,
  type Ending,
  type Operation,
  type OperationKind,
  type OperationStatus,
  type Subscription,
} from '../domain/lines/operation.ts';
import type { LineQueue } from '../domain/lines/turns.ts';
import type { Line } from '../domain/lines/line.ts';
import type { Ownership } from '../domain/lines/ownership.ts';
import type { Database } from './connections.ts';
import type { LineOperation, Prisma } from './generated/client.ts';

export interface OperationRecord {
  operation: Operation;
  status: OperationStatus;
  errorCode?: ErrorCode;
  endedAt?: Date;
  lineBefore?: Line;
}

const toRecord = ({ operation, status, errorCode, endedAt, lineBefore }: LineOperation): OperationRecord => ({
  operation: operation as unknown as Operation,
  status,
  errorCode: (errorCode ?? undefined) as ErrorCode | undefined,
  endedAt: endedAt ?? undefined,
  lineBefore: (lineBefore ?? undefined) as Line | undefined,
});

const toRow = (operation: Operation): Prisma.LineOperationCreateManyInput => ({
  id: operation.id,
  serviceId: operation.subscription.serviceId,
  kind: operation.kind,
  requestedAt: new Date(operation.requestedAt),
  dueAt: new Date(operation.dueAt),
  operation: operation as object,
});

const NEWEST_FIRST: Prisma.LineOperationOrderByWithRelationInput[] = [
  { requestedAt: 'desc' },
  { id: 'desc' },
];

/** Every change to a line. Each step in its status is one conditional update, so of two rivals only one wins. */
function lineOperations(db: Database) {
  const withdrawAll = (where: Prisma.LineOperationWhereInput) =>
    db.lineOperation.updateMany({
      where: { ...where, status: 'scheduled' },
      data: { status: 'withdrawn', endedAt: new Date() },
    });

  const withdrawOlder = ({ id, serviceId, kind, requestedAt }: LineOperation) =>
    withdrawAll({
      serviceId,
      kind,
      OR: [{ requestedAt: { lt: requestedAt } }, { requestedAt, id: { lt: id } }],
    });

  async function find(id: string): Promise<OperationRecord | undefined> {
    const row = await db.lineOperation.findUnique({ where: { id } });
    return row ? toRecord(row) : undefined;
  }

  const newestOfKind = ({ subscription: { serviceId }, kind }: Operation) =>
    db.lineOperation.findFirstOrThrow({ where: { serviceId, kind }, orderBy: NEWEST_FIRST });

  return {
    find,

    list: async (serviceId: number): Promise<OperationRecord[]> =>
      (await db.lineOperation.findMany({ where: { serviceId }, orderBy: NEWEST_FIRST })).map(toRecord),

    async failedTopUps(serviceIds: number[]): Promise<Operation[]> {
      const where = { serviceId: { in: serviceIds }, kind: 'top-up', status: 'failed' } as const;
      return (await db.lineOperation.findMany({ where })).map((row) => toRecord(row).operation);
    },

    isNewestOfKind: async (operation: Operation): Promise<boolean> =>
      (await newestOfKind(operation)).id === operation.id,

    /** Adds operations of one line. Safe to repeat, in any order. An operation that is known already stays as it is. */
    async record(operations: Operation[]): Promise<void> {
      if (operations.length === 0) return;
      await db.lineOperation.createMany({ data: operations.map(toRow), skipDuplicates: true });
      const oneOfEachKind = new Map(operations.map((operation) => [operation.kind, operation]));
      for (const [kind, operation] of oneOfEachKind) {
        if (isReplaceable(kind)) await withdrawOlder(await newestOfKind(operation));
      }
    },

    /** One that has started can be withdrawn until it has read its line, as while Freebit is down. */
    async withdraw(id: string): Promise<void> {
      await db.$executeRaw`
        UPDATE line_operations SET status = 'withdrawn', "endedAt" = ${new Date()}
        WHERE id = ${id} AND status IN ('scheduled', 'running') AND "lineBefore" IS NULL`;
    },

    /** Only the first of each kind can be next, so a long queue costs no more than a short one. */
    async queueOf(serviceId: number): Promise<LineQueue> {
      const rows = await db.$queryRaw<{ status: OperationStatus; operation: Operation }[]>`
        SELECT status::text, operation FROM (
          SELECT DISTINCT ON (kind, status) * FROM line_operations
          WHERE "serviceId" = ${serviceId} AND status IN ('scheduled', 'running')
          ORDER BY kind, status, "dueAt", "requestedAt", id) firsts
        ORDER BY "dueAt", "requestedAt", id`;
      // Read second: an operation that has ended by then has left its time here.
      const { _max } = await db.lineOperation.aggregate({ where: { serviceId }, _max: { pacedAt: true } });
      const inStatus = (wanted: OperationStatus): Operation[] =>
        rows.filter(({ status }) => status === wanted).map(({ operation }) => operation);
      return {
        running: inStatus('running'),
        waiting: inStatus('scheduled'),
        pacedAt: _max.pacedAt?.getTime(),
      };
    },

    /** Does nothing to an operation that has just been withdrawn. */
    async start(id: string): Promise<void> {
      await db.lineOperation.updateMany({ where: { id, status: 'scheduled' }, data: { status: 'running' } });
    },

    /** Returns the first reading that was kept. Undefined if the operation has ended without one. */
    async keepLineBefore(id: string, line: Line): Promise<Line | undefined> {
      const [row] = await db.$queryRaw<{ lineBefore: Line }[]>`
        UPDATE line_operations SET "lineBefore" = coalesce("lineBefore", ${JSON.stringify(line)}::jsonb)
        WHERE id = ${id} AND status = 'running' RETURNING "lineBefore"`;
      return row?.lineBefore;
    },

    async markPaced(id: string, at: number): Promise<void> {
      await db.lineOperation.updateMany({
        where: { id, status: 'running' },
        data: { pacedAt: new Date(at) },
      });
    },

    /** The first ending stands. The end of the line withdraws whatever still waits. */
    async end({ id, kind, subscription: { serviceId } }: Operation, ending: Ending): Promise<void> {
      if (endsLine(kind) && ending.status === 'completed') await withdrawAll({ serviceId });
      await db.lineOperation.updateMany({
        where: { id, status: 'running' },
        data: { ...ending, endedAt: new Date() },
      });
    },

    countEnded: (serviceId: number, kind: OperationKind): Promise<number> =>
      db.lineOperation.count({ where: { serviceId, kind, endedAt: { not: null } } }),

    /** Whether a cancellation or a termination has been completed since the service got the line. */
    async hasEndedLine({ serviceId, startedAt }: Ownership): Promise<boolean> {
      const kind = { in: ['cancel', 'terminate'] };
      const endedAt = { gte: new Date(startedAt) };
      return (await db.lineOperation.count({ where: { serviceId, kind, status: 'completed', endedAt } })) > 0;
    },

    /** For a plan change, the last one that its line has completed. */
    async lastPlanChange({ kind, subscription }: Operation): Promise<Operation<'change-plan'> | undefined> {
      if (kind !== 'change-plan') return undefined;
      const row = await db.lineOperation.findFirst({
        where: { serviceId: subscription.serviceId, kind, status: 'completed' },
        orderBy: { endedAt: 'desc' },
      });
      return row?.operation as Operation<'change-plan'> | undefined;
    },

    /** Those of these services' lines that a change is due for or at work on, or has been at some time `since`. */
    async underWay(serviceIds: number[], since: number): Promise<Subscription[]> {
      const open = { endedAt: null, dueAt: { lte: new Date() } };
      const rows = await db.lineOperation.findMany({
        where: { serviceId: { in: serviceIds }, OR: [open, { endedAt: { gte: new Date(since) } }] },
      });
      return rows.map((row) => toRecord(row).operation.subscription);
    },

    /** Lines with an open operation that was due before `instant`: of very many, a different share each time. */
    async linesDueBefore(instant: number): Promise<Subscription[]> {
      const rows = await db.$queryRaw<{ subscription: Subscription }[]>`
        SELECT subscription FROM (
          SELECT DISTINCT ON ("serviceId") operation -> 'subscription' AS subscription FROM line_operations
          WHERE status IN ('scheduled', 'running') AND "dueAt" < ${new Date(instant)}) due
        ORDER BY random() LIMIT 500`;
      return rows.map(({ subscription }) => subscription);
    },
  };
}

function lineSuspensions(db: Database) {
  return {
    /** Returns how often the service has been seen to change. Noting the same state again adds nothing. */
    async note(serviceId: number, isSuspended: boolean): Promise<number> {
      const [row] = await db.$queryRaw<[{ changes: number }]>`
        INSERT INTO line_suspensions AS seen VALUES (${serviceId}, ${isSuspended}, ${Number(isSuspended)})
        ON CONFLICT ("serviceId") DO UPDATE SET "isSuspended" = excluded."isSuspended",
          changes = seen.changes + (seen."isSuspended" <> excluded."isSuspended")::int
        RETURNING changes`;
      return row.changes;
    },
  };
}

export const lineStores = (db: Database) => ({
  lineOperations: lineOperations(db),
  lineSuspensions: lineSuspensions(db),
});
