import type { Progress } from '../domain/orders/fulfilment.ts';
import type { Attempt } from '../domain/ids.ts';
import type { Database } from './connections.ts';

export interface ProcessStanding {
  attempt: Attempt;
  progress: Progress;
}

/** The generations of each process that can be undone. Unlike a run's history, they outlive a reset. */
export function processes(db: Database) {
  async function standing(
    process: string,
    within: Pick<Database, '$queryRaw'> = db,
  ): Promise<ProcessStanding> {
    const [row] = await within.$queryRaw<{ generation: number; progress: Progress }[]>`
      SELECT p.generation, CASE
        WHEN p.state = 'committed' OR bool_or(w.irreversible AND w.state <> 'void') THEN 'irreversible'
        WHEN p.state = 'undoing' OR count(w.key) > 0 THEN 'reversible'
        ELSE 'nothing-sent' END AS progress
      FROM processes p LEFT JOIN writes w ON w."processId" = p.id AND w.generation = p.generation
      WHERE p.id = ${process} GROUP BY p.id`;
    return {
      attempt: { process, generation: row?.generation ?? 1 },
      progress: row?.progress ?? 'nothing-sent',
    };
  }

  return {
    standing: (process: string): Promise<ProcessStanding> => standing(process),

    /** The current attempt, which is the first if the process is new. */
    async open(process: string): Promise<Attempt> {
      const [row] = await db.$queryRaw<[{ generation: number }]>`
        INSERT INTO processes (id) VALUES (${process})
        ON CONFLICT (id) DO UPDATE SET "updatedAt" = now() RETURNING generation`;
      return { process, generation: row.generation };
    },

    async isOpen({ process, generation }: Attempt): Promise<boolean> {
      return (await db.process.count({ where: { id: process, generation, state: { not: 'undoing' } } })) > 0;
    },

    /** Rules out an undo for good. False if this attempt is undone, or being undone. */
    async commit({ process, generation }: Attempt): Promise<boolean> {
      const where = { id: process, generation, state: { not: 'undoing' as const } };
      return (await db.process.updateMany({ where, data: { state: 'committed' } })).count > 0;
    },

    /** Rules out further writes, so that the undo can begin. False if the attempt is past undoing. */
    close({ process, generation }: Attempt): Promise<boolean> {
      return db.$transaction(async (tx) => {
        // A claim holds this row while it is made, so none can slip in between the check and the close.
        await tx.$executeRaw`SELECT 1 FROM processes WHERE id = ${process} FOR UPDATE`;
        const { attempt, progress } = await standing(process, tx);
        if (attempt.generation > generation) return true;
        if (progress === 'irreversible') return false;
        await tx.process.update({ where: { id: process }, data: { state: 'undoing' } });
        return true;
      });
    },

    /** Ends an undone attempt, so that the next one starts clean. */
    async advance({ process, generation }: Attempt): Promise<void> {
      const where = { id: process, generation, state: 'undoing' as const };
      await db.process.updateMany({ where, data: { generation: generation + 1, state: 'open' } });
    },
  };
}
