import { SIGN_INS_A_CALL, type SignIn } from '../domain/account/sign-ins.ts';
import type { Database } from './connections.ts';

/** Which sign-ins Salesforce has been given. They go by Account, so one that a login moves to gets its copy too. */
export function signInCopies(db: Database) {
  return {
    /** One call's worth, in the order of the Accounts' ids. */
    due: (afterAccountId: string): Promise<SignIn[]> => db.$queryRaw`
      SELECT m."sfAccountId", u."lastLoginAt" AS "signedInAt"
      FROM mappings m JOIN users u ON u.id = m."userId" LEFT JOIN sign_in_copies c USING ("sfAccountId")
      WHERE m."sfAccountId" > ${afterAccountId}
        AND date_trunc('milliseconds', u."lastLoginAt") > coalesce(c."signedInAt", '-infinity')
      ORDER BY m."sfAccountId" LIMIT ${SIGN_INS_A_CALL}`,

    async record(signIns: SignIn[]): Promise<void> {
      await db.$executeRaw`
        INSERT INTO sign_in_copies ("sfAccountId", "signedInAt")
        SELECT * FROM jsonb_to_recordset(${JSON.stringify(signIns)}::jsonb)
          AS copied("sfAccountId" text, "signedInAt" timestamptz)
        ON CONFLICT ("sfAccountId") DO UPDATE SET "signedInAt" = excluded."signedInAt"`;
    },
  };
}
