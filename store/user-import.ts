import type { UserRow } from '../domain/import/row.ts';
import type { Holder, ImportedUser, NamedClient } from '../domain/import/verdict.ts';
import type { Database } from './connections.ts';

/** Postgres takes no NUL and no half of a surrogate pair, and staff can paste either into WHMCS. */
const asJson = (rows: object[]): string =>
  JSON.stringify(rows, (_, value: unknown) =>
    typeof value === 'string' ? value.replace(/[\p{Cc}\p{Cs}]/gu, '') : value,
  );

/**
 * What an import has read is kept in temporary tables, so that its memory stays flat and a stopped run leaves
 * nothing behind. They belong to one connection, so `db` must have only one.
 */
export async function openUserImport(db: Database) {
  // These tables grow faster than their statistics, which would have each batch read them whole.
  await db.$executeRaw`SET enable_seqscan = off`;
  await db.$executeRaw`
    CREATE TEMP TABLE import_clients (id int PRIMARY KEY, email text, "firstName" text, "lastName" text)`;
  await db.$executeRaw`
    CREATE TEMP TABLE import_rows (
      line int, id uuid PRIMARY KEY, email text UNIQUE, "whmcsClientId" int UNIQUE, "sfAccountId" text UNIQUE)`;

  const idsOf = (rows: { id: string }[]): Set<string> => new Set(rows.map(({ id }) => id));

  return {
    async keepClients(clients: NamedClient[]): Promise<void> {
      await db.$executeRaw`
        INSERT INTO import_clients
        SELECT * FROM json_populate_recordset(null::import_clients, ${asJson(clients)}::json) ON CONFLICT DO NOTHING`;
    },

    keptClients: (ids: number[]): Promise<NamedClient[]> =>
      db.$queryRaw`SELECT * FROM import_clients WHERE id = ANY(${ids}::int[])`,

    async keepRows(rows: UserRow[]): Promise<void> {
      await db.$executeRaw`
        INSERT INTO import_rows
        SELECT * FROM json_populate_recordset(null::import_rows, ${asJson(rows)}::json) ON CONFLICT DO NOTHING`;
    },

    existingIds: async (ids: string[]): Promise<Set<string>> =>
      idsOf(await db.$queryRaw`SELECT id FROM users WHERE id = ANY(${ids}::uuid[])`),

    closedIds: async (ids: string[]): Promise<Set<string>> =>
      idsOf(
        await db.$queryRaw`
          SELECT "userId" AS id FROM audit_events WHERE "userId" = ANY(${ids}::uuid[]) AND action = 'login-closed'`,
      ),

    /** The users and the kept rows that have any of these rows' ids, emails, clients or Accounts. */
    holdersOf(rows: UserRow[]): Promise<Holder[]> {
      const [ids, emails] = [rows.map((row) => row.id), rows.map((row) => row.email)];
      const [clients, accounts] = [rows.map((row) => row.whmcsClientId), rows.map((row) => row.sfAccountId)];
      return db.$queryRaw`
        SELECT * FROM import_rows
        WHERE id = ANY(${ids}::uuid[]) OR email = ANY(${emails}::text[])
          OR "whmcsClientId" = ANY(${clients}::int[]) OR "sfAccountId" = ANY(${accounts}::text[])
        UNION ALL
        SELECT 0, "userId", (SELECT email FROM users WHERE id = "userId"), "whmcsClientId", "sfAccountId" FROM mappings
        WHERE "userId" = ANY(${ids}::uuid[] || ARRAY(SELECT id FROM users WHERE email = ANY(${emails}::text[])))
          OR "whmcsClientId" = ANY(${clients}::int[]) OR "sfAccountId" = ANY(${accounts}::text[])`;
    },

    /** Adds each user whole, with mapping and audit row. Returns the ids, less any that a signup has just beaten. */
    add: (users: ImportedUser[]): Promise<Set<string>> =>
      db.$transaction(
        async (tx) => {
          const made = await tx.$queryRaw<{ id: string; isMapped: boolean }[]>`
            WITH given AS (
              SELECT * FROM json_to_recordset(${asJson(users)}::json) AS given (
                id uuid, email text, "passwordHash" text, "firstName" text, "lastName" text,
                "createdAt" timestamptz, "lastLoginAt" timestamptz, "whmcsClientId" int, "sfAccountId" text)
            ), made AS (
              INSERT INTO users (
                id, email, "passwordHash", "firstName", "lastName", "createdAt", "lastLoginAt", "credentialId", "createdBy")
              SELECT id, email, "passwordHash", "firstName", "lastName", coalesce("createdAt", now()), "lastLoginAt",
                gen_random_uuid(), 'import-' || id
              FROM given ON CONFLICT DO NOTHING RETURNING id
            ), mapped AS (
              INSERT INTO mappings ("userId", "whmcsClientId", "sfAccountId")
              SELECT id, "whmcsClientId", "sfAccountId" FROM given JOIN made USING (id)
              ON CONFLICT DO NOTHING RETURNING "userId"
            ), audited AS (
              INSERT INTO audit_events (id, action, "userId") SELECT gen_random_uuid(), 'user-imported', "userId" FROM mapped
            )
            SELECT id, id IN (SELECT "userId" FROM mapped) AS "isMapped" FROM made`;
          const unmapped = made.filter(({ isMapped }) => !isMapped).map(({ id }) => id);
          if (unmapped.length > 0) await tx.user.deleteMany({ where: { id: { in: unmapped } } });
          return idsOf(made.filter(({ isMapped }) => isMapped));
        },
        { maxWait: 10_000, timeout: 25_000 },
      ),
  };
}

export type UserImport = Awaited<ReturnType<typeof openUserImport>>;
