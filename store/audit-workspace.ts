import type { Service } from '../domain/billing.ts';
import type { Product, ProductKind } from '../domain/catalog.ts';
import { groupBy } from '../domain/group-by.ts';
import type { Line } from '../domain/lines/line.ts';
import type { ListPosition } from '../domain/operations/audit.ts';
import type { CustomerFacts, ListedClient, ListedOrder } from '../domain/operations/facts.ts';
import { DAY } from '../domain/time.ts';
import type { Database } from './connections.ts';

/** What a snapshot holds, by index. The comment gives the value that an index is searched by. */
interface Indexes {
  /** The client's id. */
  client: ListedClient | 'deleted';
  account: NonNullable<CustomerFacts['account']>;
  servicesOfClient: Service;
  ordersOfClient: ListedOrder;
  /** The service's id. */
  service: Service;
  /** The number. */
  servicesNaming: Service;
  line: Line | null;
  /** The id of the WHMCS order, or that of the Order in lower case. */
  servicesOfOrder: Service;
  /** `all`. */
  catalog: Product[];
  /** `all`. */
  productKinds: ProductKind[];
  /** `all`. */
  priceBookRate: number;
  /** The list's name. */
  position: ListPosition & { after?: string };
  /** The list's name and a row's id. */
  listed: true;
}

type Value = string | number;

/** A record, filed in one index. `id` tells it from others under the same value. */
export type Copy = {
  [Index in keyof Indexes]: { index: Index; value: Value; id?: Value; record: Indexes[Index] };
}[keyof Indexes];

type LookUps<Index extends keyof Indexes> = { [Each in Index]: (value: Value) => Indexes[Each][] };

// One column, so that a look-up uses the primary key even while the table has no statistics.
const filing = (snapshot: string, index: string, value: Value): string => `${snapshot}/${index}/${value}`;

function copies(db: Database) {
  return {
    async put(snapshot: string, copies: Copy[]): Promise<void> {
      const rows = copies.map(({ index, value, id = '', record }) => ({
        filedUnder: filing(snapshot, index, value),
        id: String(id),
        // As text, since jsonb refuses characters that staff can paste into WHMCS.
        record: JSON.stringify(record),
      }));
      const column = (name: keyof (typeof rows)[number]): string[] => rows.map((row) => row[name]);
      await db.$executeRaw`
        INSERT INTO audit_copies SELECT DISTINCT ON (1, 2) *, ${new Date()}::timestamptz
        FROM unnest(${column('filedUnder')}::text[], ${column('id')}::text[], ${column('record')}::text[])
        ON CONFLICT ("filedUnder", id) DO UPDATE SET record = excluded.record`;
    },

    /** Reads the records under all the values in one query, and returns a look-up for each index. */
    async get<Index extends keyof Indexes>(
      snapshot: string,
      wanted: Record<Index, Value[]>,
    ): Promise<LookUps<Index>> {
      const indexes = Object.keys(wanted) as Index[];
      const filings = indexes.flatMap((index) =>
        wanted[index].map((value) => filing(snapshot, index, value)),
      );
      const rows = await db.$queryRaw<{ filedUnder: string; record: string }[]>`
        SELECT "filedUnder", record FROM audit_copies WHERE "filedUnder" = ANY(${filings}::text[])
        ORDER BY length(id), id`;
      const byFiling = groupBy(rows, ({ filedUnder }) => filedUnder);
      const recordsOf = (index: Index, value: Value): unknown[] =>
        (byFiling.get(filing(snapshot, index, value)) ?? []).map(({ record }): unknown => JSON.parse(record));
      const lookUps = indexes.map((index) => [index, (value: Value) => recordsOf(index, value)]);
      return Object.fromEntries(lookUps) as LookUps<Index>;
    },
  };
}

/** The customers whom an audit has yet to check. */
function queue(db: Database) {
  return {
    async add(auditId: string, clientIds: number[]): Promise<void> {
      await db.$executeRaw`
        INSERT INTO audit_queue SELECT ${auditId}, unnest(${clientIds}::int[]), 0, ${new Date()}
        ON CONFLICT DO NOTHING`;
    },

    /** Adds those whom Kaitsu knows, since WHMCS no longer lists a client that was deleted or merged. */
    addKnownClients: async (auditId: string): Promise<void> => {
      await db.$executeRaw`
        INSERT INTO audit_queue SELECT ${auditId}, id, 0, ${new Date()} FROM (
          SELECT "whmcsClientId" AS id FROM mappings
          UNION SELECT "clientId" FROM line_ownerships
          UNION SELECT "clientId" FROM findings WHERE "closedAt" IS NULL) known
        WHERE id IS NOT NULL
        ON CONFLICT DO NOTHING`;
    },

    async next(auditId: string, pass: number, take: number): Promise<number[]> {
      const where = { auditId, pass };
      const rows = await db.auditQueueEntry.findMany({ where, orderBy: { clientId: 'asc' }, take });
      return rows.map(({ clientId }) => clientId);
    },

    /** Takes a batch off the queue, but for those who are put off until the next pass. */
    finish: async (auditId: string, pass: number, clientIds: number[], putOff: number[]): Promise<void> => {
      const among = (ids: number[]) => ({ auditId, pass, clientId: { in: ids } });
      await db.auditQueueEntry.updateMany({ where: among(putOff), data: { pass: pass + 1 } });
      await db.auditQueueEntry.deleteMany({ where: among(clientIds) });
    },
  };
}

/** Where an audit keeps what it has read and how far it has got, so that neither a worker nor a history has to. */
export const auditWorkspace = (db: Database) => ({
  copies: copies(db),
  queue: queue(db),

  discard: async (auditId: string): Promise<void> => {
    // In the column's collation, `0` follows `/`.
    await db.auditCopy.deleteMany({ where: { filedUnder: { gte: `${auditId}/`, lt: `${auditId}0` } } });
    await db.auditQueueEntry.deleteMany({ where: { auditId } });
  },

  /** Drops what audits that were cancelled or terminated have left. */
  async prune(): Promise<void> {
    const old = { lt: new Date(Date.now() - 2 * DAY) };
    await db.auditCopy.deleteMany({ where: { copiedAt: old } });
    await db.auditQueueEntry.deleteMany({ where: { queuedAt: old } });
  },
});
