import { LANGUAGES, type Applicant, type Customer, type Language, type Mapping } from '../domain/customer.ts';
import { DAY, MINUTE } from '../domain/time.ts';
import { moveAccountRows } from './account-rows.ts';
import type { Database } from './connections.ts';
import type { Prisma } from './generated/client.ts';
import { sha256 } from './hashes.ts';

export interface User extends Customer {
  passwordHash: string;
  accessGeneration: number;
  /** The stamps just before and after the hash was last renewed. */
  renewal?: { from: string; to: string };
  createdBy: string;
  language?: Language;
  marketingConsent: boolean;
  lastLoginAt?: Date;
}

export interface NewUser extends Mapping {
  applicant: Applicant;
  credentialId: string;
  createdBy: string;
}

/** Ties a session, a device or a token to a user and their present password, so that a new password ends it, as does `endAccess`. */
export interface Grant {
  userId: string;
  passwordStamp: string;
}

const stampOf = ({ passwordHash, accessGeneration }: User): string =>
  sha256(accessGeneration ? `${accessGeneration}:${passwordHash}` : passwordHash);

/** A renewed hash is of the same password, so it keeps the stamp of the hash before it. */
export function grantFor(user: User): Grant {
  const stamp = stampOf(user);
  return { userId: user.id, passwordStamp: user.renewal?.to === stamp ? user.renewal.from : stamp };
}

/** Ends every session, remembered device, half-done sign-in and reset link. `db` may be a transaction. */
export async function endAccess(db: Pick<Database, 'user'>, userId: string): Promise<void> {
  await db.user.updateMany({ where: { id: userId }, data: { accessGeneration: { increment: 1 } } });
}

export function users(db: Database) {
  async function find(where: Prisma.UserWhereInput): Promise<User | undefined> {
    const row = await db.user.findFirst({ where, include: { mapping: true } });
    if (!row?.mapping) return undefined;
    const { id, email, firstName, lastName, passwordHash, accessGeneration, createdBy } = row;
    const { whmcsClientId, sfAccountId } = row.mapping;
    const { stampBeforeRenewal: from, stampAfterRenewal: to } = row;
    return {
      id,
      email,
      firstName,
      lastName,
      passwordHash,
      accessGeneration,
      renewal: from && to ? { from, to } : undefined,
      createdBy,
      language: LANGUAGES.find((language) => language === row.language),
      marketingConsent: row.marketingConsent,
      lastLoginAt: row.lastLoginAt ?? undefined,
      whmcsClientId,
      sfAccountId,
    };
  }

  async function findByGrant(grant: Grant | undefined): Promise<User | undefined> {
    const user = grant && (await find({ id: grant.userId }));
    return user && grantFor(user).passwordStamp === grant.passwordStamp ? user : undefined;
  }

  /** False if the password or the generation is no longer as in `user`. */
  async function setHash(
    { id, passwordHash, accessGeneration }: User,
    data: Prisma.UserUpdateManyMutationInput,
  ): Promise<boolean> {
    return (await db.user.updateMany({ where: { id, passwordHash, accessGeneration }, data })).count > 0;
  }

  async function listLogins(where: Prisma.MappingWhereInput): Promise<(Mapping & { email: string })[]> {
    const rows = await db.mapping.findMany({ where, include: { user: { select: { email: true } } } });
    return rows.map(({ whmcsClientId, sfAccountId, user }) => ({
      whmcsClientId,
      sfAccountId,
      email: user.email,
    }));
  }

  return {
    loginsOfClients: (ids: number[]) => listLogins({ whmcsClientId: { in: ids } }),
    loginsOfAccounts: (ids: string[]) => listLogins({ sfAccountId: { in: ids } }),

    findById: (id: string) => find({ id }),
    findByEmail: (email: string) => find({ email }),
    findByClient: (whmcsClientId: number) => find({ mapping: { whmcsClientId } }),
    findByAccount: (sfAccountId: string) => find({ mapping: { sfAccountId } }),
    findByGrant,

    endAccess: (userId: string): Promise<void> => endAccess(db, userId),

    async noteSignIn(id: string): Promise<void> {
      await db.user.updateMany({ where: { id }, data: { lastLoginAt: new Date() } });
    },

    /** False if the Account is another user's. */
    async moveToAccount(userId: string, sfAccountId: string): Promise<boolean> {
      const holder = await db.mapping.findUnique({ where: { sfAccountId } });
      if (holder) return holder.userId === userId;
      const from = await db.mapping.findUnique({ where: { userId } });
      if (!from) return true;
      await db.$transaction(async (tx) => {
        await tx.mapping.updateMany({ where: { userId }, data: { sfAccountId } });
        await moveAccountRows(tx, from.sfAccountId, sfAccountId);
      });
      return true;
    },

    /** False if the grant has ended since `user` was read, so that one of two parallel changes wins. */
    async replacePassword(user: User, passwordHash: string): Promise<boolean> {
      if (await setHash(user, { passwordHash })) return true;
      const renewed = await findByGrant(grantFor(user));
      return renewed !== undefined && setHash(renewed, { passwordHash });
    },

    /** Stores a new hash of the same password, which ends no session, device or link. */
    async renewHash(user: User, passwordHash: string): Promise<void> {
      const [stampBeforeRenewal, stampAfterRenewal] = [
        grantFor(user).passwordStamp,
        stampOf({ ...user, passwordHash }),
      ];
      await setHash(user, { passwordHash, stampBeforeRenewal, stampAfterRenewal });
    },

    /** Makes the row for a new password's hash, and returns the id that the workflow carries. */
    async reservePassword(email: string): Promise<string> {
      return (await db.pendingPassword.create({ data: { email } })).id;
    },

    async fillPassword(id: string, passwordHash: string): Promise<void> {
      await db.pendingPassword.updateMany({ where: { id }, data: { passwordHash } });
    },

    /** False once the hash is there, or can no longer be expected because its API process has died. */
    async isBeingHashed(id: string): Promise<boolean> {
      const where = { id, passwordHash: null, createdAt: { gt: new Date(Date.now() - MINUTE) } };
      return (await db.pendingPassword.count({ where })) > 0;
    },

    /** Makes the user and the mapping in one transaction. Undefined if the pending password is gone. */
    async create({ applicant, credentialId, createdBy, ...mapping }: NewUser): Promise<string | undefined> {
      const pending = await db.pendingPassword.findUnique({ where: { id: credentialId } });
      if (!pending?.passwordHash) return undefined;
      const { email, firstName, lastName, dateOfBirth, gender, marketingConsent, language } = applicant;
      const profile = { email, firstName, lastName, dateOfBirth, gender, marketingConsent, language };
      const [user] = await db.$transaction([
        db.user.create({
          data: {
            ...profile,
            passwordHash: pending.passwordHash,
            credentialId,
            createdBy,
            mapping: { create: mapping },
          },
        }),
        db.pendingPassword.deleteMany({ where: { email } }),
      ]);
      return user.id;
    },

    async deleteCreatedBy(createdBy: string): Promise<void> {
      await db.user.deleteMany({ where: { createdBy } });
    },

    /** Drops the passwords of signups that never finished. */
    async prunePendingPasswords(): Promise<void> {
      await db.pendingPassword.deleteMany({ where: { createdAt: { lt: new Date(Date.now() - DAY) } } });
    },
  };
}

export type Users = ReturnType<typeof users>;
