import type { Outcome, PriceChange, RecordedChange, Settlement } from '../domain/billing/price-change.ts';
import type { Database } from './connections.ts';

interface Row {
  change: PriceChange;
  outcome?: Outcome;
}

const fromRow = (row: { change: unknown; outcome: unknown }): Row => ({
  change: row.change as PriceChange,
  outcome: (row.outcome ?? undefined) as Outcome | undefined,
});

/** Each change of a service's price. What is recorded first stands, so a step that is repeated builds on the same figures. */
export function settlements(db: Database) {
  const withKey = async (key: string): Promise<Row[]> =>
    (await db.settlement.findMany({ where: { key }, orderBy: { id: 'asc' } })).map(fromRow);

  return {
    withKey,

    /** Returns all the changes of the key. */
    async record(key: string, changes: PriceChange[]): Promise<PriceChange[]> {
      const data = changes.map((change) => ({ key, serviceId: change.serviceId, change: { ...change } }));
      await db.settlement.createMany({ data, skipDuplicates: true });
      return (await withKey(key)).map(({ change }) => change);
    },

    /** For services that Kaitsu meets while they are billed. It passes over those that it knows. */
    async noteBilled(changes: PriceChange[]): Promise<void> {
      if (changes.length === 0) return;
      await db.$executeRaw`
        INSERT INTO settlements (key, "serviceId", change)
        SELECT 'first-seen', (change ->> 'serviceId')::int, change
        FROM jsonb_array_elements(${JSON.stringify(changes)}::jsonb) AS seen(change)
        WHERE NOT EXISTS (SELECT 1 FROM settlements WHERE "serviceId" = (seen.change ->> 'serviceId')::int)
        ON CONFLICT DO NOTHING`;
    },

    /** Oldest first. */
    async changesOf(serviceIds: number[]): Promise<RecordedChange[]> {
      const select = { key: true, change: true, isBooked: true };
      const where = { serviceId: { in: serviceIds } };
      const rows = await db.settlement.findMany({ where, select, orderBy: { id: 'asc' } });
      return rows.map(({ change, ...row }) => ({ ...(change as unknown as PriceChange), ...row }));
    },

    /** Those that have an outcome, oldest first. */
    async ofServices(serviceIds: number[]): Promise<Settlement[]> {
      const where = { serviceId: { in: serviceIds }, place: { not: null } };
      const rows = (await db.settlement.findMany({ where, orderBy: { place: 'asc' } })).map(fromRow);
      return rows.flatMap(({ change, outcome }) => (outcome ? [{ ...change, ...outcome }] : []));
    },

    async markBooked(key: string): Promise<void> {
      await db.settlement.updateMany({ where: { key }, data: { isBooked: true } });
    },

    /** Throws if the service has had another outcome since the `earlier` ones were read. */
    async conclude(key: string, serviceId: number, outcome: Outcome, earlier: Settlement[]): Promise<void> {
      await db.$executeRaw`
        UPDATE settlements SET outcome = ${JSON.stringify(outcome)}::jsonb, place = ${earlier.length + 1}
        WHERE key = ${key} AND "serviceId" = ${serviceId} AND place IS NULL`;
    },
  };
}
