import type { Prisma } from './generated/client.ts';

/** What a login finds by its Account goes with it to another one. */
export async function moveAccountRows(tx: Prisma.TransactionClient, from: string, to: string): Promise<void> {
  if (from === to) return;
  await tx.eligibilityCheck.updateMany({ where: { sfAccountId: from }, data: { sfAccountId: to } });
  await tx.$executeRaw`
    UPDATE line_operations SET operation = jsonb_set(operation, '{subscription,sfAccountId}', to_jsonb(${to}::text))
    WHERE operation #>> '{subscription,sfAccountId}' = ${from}`;
}
