import type { Database } from './connections.ts';
import type { ChargeHold } from './generated/client.ts';

export type { ChargeHold };

/** Which clients' automatic charges are switched off by Kaitsu, and for whom. */
export function chargeHolds(db: Database) {
  return {
    find: async (clientId: number): Promise<ChargeHold | undefined> =>
      (await db.chargeHold.findUnique({ where: { clientId } })) ?? undefined,

    all: (): Promise<ChargeHold[]> => db.chargeHold.findMany({ orderBy: { id: 'asc' } }),

    /** Joins the client's hold, or starts one. Undefined while an earlier one is ending. */
    async join(clientId: number, holder: string): Promise<number | undefined> {
      const [row] = await db.$queryRaw<{ id: number }[]>`
        INSERT INTO charge_holds ("clientId", holders) VALUES (${clientId}, ARRAY[${holder}])
        ON CONFLICT ("clientId") DO UPDATE
        SET holders = array_remove(charge_holds.holders, ${holder}) || excluded.holders
        WHERE cardinality(charge_holds.holders) > 0
        RETURNING id`;
      return row?.id;
    },

    /** The first word stands, since a later holder may see the hold's own value. */
    async noteEarlierValue(id: number, wasAutoChargeOff: boolean): Promise<void> {
      await db.chargeHold.updateMany({ where: { id, wasAutoChargeOff: null }, data: { wasAutoChargeOff } });
    },

    async leave(holder: string): Promise<void> {
      await db.$executeRaw`
        UPDATE charge_holds SET holders = array_remove(holders, ${holder})
        WHERE ${holder} = ANY(holders)`;
    },

    async remove(id: number): Promise<void> {
      await db.chargeHold.deleteMany({ where: { id, holders: { isEmpty: true } } });
    },
  };
}
