import { setTimeout as sleep } from 'node:timers/promises';
import type { Applicant, Enrolment, Mapping } from '../../domain/customer.ts';
import { FaultError, Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { Dependencies } from '../dependencies.ts';

export function userActivities({ store: { users, processes } }: Dependencies<'workflows'>) {
  /** The API hashes while the earlier steps run, and has nearly always finished by now. */
  async function untilHashed(credentialId: string): Promise<void> {
    for (let looks = 0; await users.isBeingHashed(credentialId); looks++) {
      if (looks === 100)
        throw new FaultError({
          kind: 'passing',
          code: 'STILL_PROCESSING',
          detail: 'The password is being hashed.',
        });
      await sleep(20 + looks);
    }
  }

  return {
    hasUser: async (email: string): Promise<boolean> => (await users.findByEmail(email)) !== undefined,

    async createUser(
      { applicant, credentialId }: Enrolment & { applicant: Applicant },
      mapping: Mapping,
      attempt: Attempt,
    ): Promise<string> {
      if (!(await processes.isOpen(attempt))) throw new Refusal('ATTEMPT_SUPERSEDED');
      const existing = await users.findByEmail(applicant.email);
      if (existing?.whmcsClientId === mapping.whmcsClientId) return existing.id;
      if (existing) throw new Refusal('WRONG_ACCOUNT_STATUS');
      if (
        (await users.findByClient(mapping.whmcsClientId)) ??
        (await users.findByAccount(mapping.sfAccountId))
      ) {
        throw new Refusal('ACCOUNT_CONFLICT', {
          detail: `WHMCS client ${mapping.whmcsClientId} or Account ${mapping.sfAccountId} belongs to another user.`,
        });
      }
      await untilHashed(credentialId);
      const userId = await users.create({
        applicant,
        credentialId,
        createdBy: attemptKey(attempt),
        ...mapping,
      });
      if (!userId) throw new Refusal('SESSION_EXPIRED', { detail: 'The pending password is gone.' });
      return userId;
    },

    deleteUser: (attempt: Attempt): Promise<void> => users.deleteCreatedBy(attemptKey(attempt)),
  };
}

export type UserActivities = ReturnType<typeof userActivities>;
