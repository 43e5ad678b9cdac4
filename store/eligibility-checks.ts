import type { Check, Question } from '../domain/account/eligibility.ts';
import type { Database } from './connections.ts';

export function eligibilityChecks(db: Database) {
  return {
    /** Oldest first. */
    async of(sfAccountId: string): Promise<Check[]> {
      const rows = await db.eligibilityCheck.findMany({
        where: { sfAccountId },
        orderBy: { createdAt: 'asc' },
      });
      return rows.map(({ id, caseId, isCaseOpen, isByGuest, place, state, offering }) => ({
        id,
        caseId: caseId ?? undefined,
        isCaseOpen,
        isByGuest,
        place: place ?? undefined,
        state,
        offering: offering ?? undefined,
      }));
    },

    /** A repeat changes nothing. */
    async ask(sfAccountId: string, question: Question): Promise<void> {
      const data = {
        ...question,
        id: question.caseId,
        sfAccountId,
        isCaseOpen: true,
        state: 'asked' as const,
      };
      await db.eligibilityCheck.createMany({ data, skipDuplicates: true });
    },

    async save(
      sfAccountId: string,
      { id, caseId, isCaseOpen, place, state, offering }: Check,
    ): Promise<void> {
      const update = { isCaseOpen, state, place: place ?? null, offering: offering ?? null };
      await db.eligibilityCheck.upsert({
        where: { id },
        update,
        create: { id, sfAccountId, caseId, ...update },
      });
    },
  };
}
