import type { EmailChange } from '../domain/account/email-change.ts';
import type { ProfileChanges } from '../domain/account/profile-change.ts';
import type { Customer } from '../domain/customer.ts';
import type { Login } from '../domain/desk/person.ts';
import type { Links } from '../domain/desk/relink.ts';
import { Refusal } from '../domain/faults.ts';
import { processIds, type Attempt } from '../domain/ids.ts';
import { moveAccountRows } from './account-rows.ts';
import type { Database } from './connections.ts';
import type { Prisma } from './generated/client.ts';
import { endAccess } from './users.ts';

type Transaction = Prisma.TransactionClient;

const NAMESAKES = 11;

/** What a customer or the support desk does to a login. Each change shares a transaction with its audit row, so it is made once. */
export function logins(db: Database, pseudonym: (text: string) => string) {
  const audited = (
    id: string,
    action: string,
    login: Pick<Login, 'userId' | 'email'>,
    change: (tx: Transaction) => Promise<void>,
  ) =>
    db.$transaction(
      async (tx) => {
        const data = { id, action, userId: login.userId, subject: pseudonym(login.email) };
        if ((await tx.auditEvent.createMany({ data, skipDuplicates: true })).count > 0) await change(tx);
      },
      // An erasure reads whole tables.
      { timeout: 25_000 },
    );

  /** An email's signup is done for good, until the email has no login again. */
  async function freeEmail(tx: Transaction, email: string): Promise<void> {
    const where = { id: processIds.signup(pseudonym(email)), state: 'committed' as const };
    await tx.process.updateMany({ where, data: { generation: { increment: 1 }, state: 'open' } });
    await tx.pendingPassword.deleteMany({ where: { email } });
  }

  async function eraseCopies(
    tx: Transaction,
    { userId, email, whmcsClientId, sfAccountId }: Login,
  ): Promise<void> {
    await tx.request.deleteMany({ where: { userId } });
    await tx.idUpload.deleteMany({ where: { userId } });
    await tx.signInCopy.deleteMany({ where: { sfAccountId } });
    await tx.eligibilityCheck.deleteMany({ where: { sfAccountId } });
    await tx.auditEvent.updateMany({
      where: { OR: [{ userId }, { subject: pseudonym(email) }] },
      data: { ip: null },
    });
    // The write that created an Account keeps the whole record as its result.
    await tx.$executeRaw`
      UPDATE writes SET result = jsonb_build_object('id', result -> 'id')
      WHERE key LIKE '%.account' AND (result ->> 'id' = ${sfAccountId} OR result ->> 'email' = ${email})`;
    await tx.$executeRaw`
      UPDATE line_operations SET operation = operation #- '{subscription,email}'
      WHERE operation #>> '{subscription,sfAccountId}' = ${sfAccountId} OR operation #>> '{subscription,email}' = ${email}`;
    await tx.$executeRaw`
      UPDATE findings SET detail = regexp_replace(detail, '[^[:space:]]+@[[:alnum:].-]*[[:alnum:]]', '(erased)', 'g')
      WHERE "clientId" = ${whmcsClientId} OR "sfAccountId" = ${sfAccountId}`;
  }

  return {
    /** `name` is in lower case with no spaces: the family name, or both names in either order. */
    async idsNamed(name: string): Promise<string[]> {
      const rows = await db.$queryRaw<{ id: string }[]>`
        SELECT id FROM users, lower(translate("lastName", ' \u3000・', '')) AS family, lower(translate("firstName", ' \u3000・', '')) AS given
        WHERE ${name} IN (family, family || given, given || family) ORDER BY "createdAt" DESC LIMIT ${NAMESAKES}`;
      return rows.map(({ id }) => id);
    },

    /** Those who have changed their phone number to this one, in E.164 form. */
    async idsWithPhone(phone: string): Promise<string[]> {
      const rows = await db.user.findMany({ where: { phoneHash: pseudonym(phone) }, take: NAMESAKES });
      return rows.map(({ id }) => id);
    },

    changeProfile: (auditId: string, { id, email }: Customer, changes: ProfileChanges): Promise<void> =>
      audited(auditId, 'profile-changed', { userId: id, email }, async (tx) => {
        const { firstName, lastName, phone, language, marketingConsent } = changes;
        await tx.user.updateMany({
          where: { id },
          data: { firstName, lastName, phoneHash: phone && pseudonym(phone), language, marketingConsent },
        });
      }),

    async wantEmail(id: string, email: string): Promise<void> {
      await db.user.updateMany({ where: { id }, data: { wantedEmailHash: pseudonym(email) } });
    },

    async clientsWanting(email: string): Promise<number[]> {
      const rows = await db.mapping.findMany({ where: { user: { wantedEmailHash: pseudonym(email) } } });
      return rows.map(({ whmcsClientId }) => whmcsClientId);
    },

    /** Also commits the attempt, so that no undo can follow it. */
    changeEmail: ({ id, customer, newEmail }: EmailChange, { process, generation }: Attempt): Promise<void> =>
      audited(id, 'email-changed', { userId: customer.id, email: customer.email }, async (tx) => {
        const where = { id: process, generation, state: { not: 'undoing' as const } };
        const { count } = await tx.process.updateMany({ where, data: { state: 'committed' } });
        if (count === 0) throw new Refusal('ATTEMPT_SUPERSEDED');
        await tx.user.update({
          where: { id: customer.id },
          data: { email: newEmail, wantedEmailHash: null },
        });
        await endAccess(tx, customer.id);
        await freeEmail(tx, customer.email);
      }),

    move: (auditId: string, login: Login, { email, ...mapping }: Links): Promise<void> =>
      audited(auditId, 'login-relinked', login, async (tx) => {
        const { userId, sfAccountId } = login;
        await tx.user.update({ where: { id: userId }, data: { email, mapping: { update: mapping } } });
        await endAccess(tx, userId);
        await moveAccountRows(tx, sfAccountId, mapping.sfAccountId);
        if (email !== login.email) await freeEmail(tx, login.email);
      }),

    erase: (auditId: string, login: Login): Promise<void> =>
      audited(auditId, 'login-closed', login, async (tx) => {
        await tx.user.deleteMany({ where: { id: login.userId } });
        await freeEmail(tx, login.email);
        await eraseCopies(tx, login);
      }),
  };
}
