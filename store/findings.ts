import { findingKey, type Finding, type FindingName, type NewFinding } from '../domain/operations/finding.ts';
import type { FindingKind } from '../domain/operations/kinds/index.ts';
import type { Records } from '../domain/operations/records.ts';
import type { Database } from './connections.ts';
import type { Finding as Row, Prisma } from './generated/client.ts';

const OPEN = { closedAt: null, dismissedAt: null };

function toFinding(row: Row): Finding {
  const status = row.closedAt ? 'closed' : row.dismissedAt ? 'dismissed' : 'open';
  return {
    id: row.id,
    key: row.key,
    kind: row.kind as FindingKind,
    status,
    clientId: row.clientId ?? undefined,
    sfAccountId: row.sfAccountId ?? undefined,
    records: row.records as Records,
    detail: row.detail,
    firstSeenAt: row.firstSeenAt.getTime(),
    lastSeenAt: row.lastSeenAt.getTime(),
    caseId: row.caseId ?? undefined,
    isCaseBehind: !row.caseId || (status !== 'open' && !row.caseEnded),
  };
}

/** The rows only. To open or end a finding together with its Case, use `Findings`. */
export function findings(db: Database) {
  const list = async (where: Prisma.FindingWhereInput, take?: number): Promise<Finding[]> =>
    (await db.finding.findMany({ where, orderBy: { id: 'asc' }, take })).map(toFinding);

  return {
    find: async (id: number): Promise<Finding | undefined> => (await list({ id }))[0],

    /** Oldest first. */
    listOpen: (take?: number): Promise<Finding[]> => list(OPEN, take),

    /** The open and the dismissed ones. */
    ofClients: (clientIds: number[]): Promise<Finding[]> =>
      list({ clientId: { in: clientIds }, closedAt: null }),

    /** The open and the dismissed ones. */
    ofKind: (kind: FindingKind): Promise<Finding[]> => list({ kind, closedAt: null }),

    withCaseBehind: (take: number): Promise<Finding[]> =>
      list({ OR: [{ caseId: null }, { caseEnded: false, NOT: OPEN }] }, take),

    async countOpen(): Promise<Partial<Record<FindingKind, number>>> {
      const groups = await db.finding.groupBy({ by: ['kind'], where: OPEN, _count: true });
      return Object.fromEntries(groups.map(({ kind, _count }) => [kind, _count]));
    },

    /** Adds the finding, or notes that its disagreement was seen again. */
    async record(finding: NewFinding): Promise<Finding> {
      const { kind, clientId = null, sfAccountId = null, records, detail } = finding;
      const now = new Date();
      const [row] = await db.$queryRaw<[Row]>`
        INSERT INTO findings (key, kind, "clientId", "sfAccountId", records, detail, "firstSeenAt", "lastSeenAt")
        VALUES (${findingKey(finding)}, ${kind}, ${clientId}, ${sfAccountId}, ${JSON.stringify(records)}::jsonb,
          ${detail}, ${now}, ${now})
        ON CONFLICT (key) WHERE "closedAt" IS NULL DO UPDATE
        SET "clientId" = excluded."clientId", detail = excluded.detail, "lastSeenAt" = excluded."lastSeenAt"
        RETURNING *`;
      return toFinding(row);
    },

    /** Returns what it closed. */
    async close(finding: FindingName): Promise<Finding[]> {
      const where = { key: findingKey(finding), closedAt: null };
      return (await db.finding.updateManyAndReturn({ where, data: { closedAt: new Date() } })).map(toFinding);
    },

    async dismiss(id: number): Promise<void> {
      await db.finding.updateMany({ where: { id, ...OPEN }, data: { dismissedAt: new Date() } });
    },

    async noteCase(id: number, data: { caseId: string } | { caseEnded: true }): Promise<void> {
      await db.finding.update({ where: { id }, data });
    },

    /** The Case is then the only record of a finding. */
    async prune(closedBefore: Date): Promise<void> {
      await db.finding.deleteMany({ where: { closedAt: { lt: closedBefore }, caseEnded: true } });
    },
  };
}
