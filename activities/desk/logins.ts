import { accessIds } from '../../domain/access/ids.ts';
import { cacheTags } from '../../domain/cache-tags.ts';
import type { Login, Person } from '../../domain/desk/person.ts';
import { cannotRelink, type Links } from '../../domain/desk/relink.ts';
import { workflowIds } from '../../domain/ids.ts';
import type { Dependencies } from '../dependencies.ts';
import { refuseIfTaken } from './relink.ts';

export function loginActivities({ store, runs }: Dependencies<'workflows'>) {
  const { users, logins } = store;

  /** The check closes the findings that the change has mended. */
  async function refresh({ whmcsClientId, sfAccountId }: Links): Promise<void> {
    await store.cache.dropQuietly(
      cacheTags.client(whmcsClientId),
      cacheTags.account(sfAccountId),
      cacheTags.ordersOf(sfAccountId),
    );
    await runs.startCustomerCheck(whmcsClientId);
  }

  return {
    async moveLogin(auditId: string, login: Login, to: Links): Promise<void> {
      // The checks are some seconds old by now. The tables' unique indexes settle a closer race, and fail this try.
      if (!(await users.findById(login.userId))) throw cannotRelink('The login has been closed.');
      refuseIfTaken('That email', await users.findByEmail(to.email), login);
      refuseIfTaken('That client', await users.findByClient(to.whmcsClientId), login);
      refuseIfTaken('That Account', await users.findByAccount(to.sfAccountId), login);
      await logins.move(auditId, login, to);
      await refresh(login);
      if (to.whmcsClientId !== login.whmcsClientId) await refresh(to);
    },

    async eraseLogin(auditId: string, login: Login): Promise<void> {
      await logins.erase(auditId, login);
      await refresh(login);
    },

    async liftLocks(auditId: string, email: string, { userId }: Person): Promise<void> {
      const emailHash = store.pseudonym(email);
      await store.locks.lift(emailHash);
      await runs.returnCodeTries(workflowIds.verification(emailHash));
      await runs.returnCodeTries(accessIds.signInCodes(emailHash));
      await store.audit.record({ id: auditId, action: 'unlocked', userId, subject: emailHash });
    },
  };
}

export type LoginActivities = ReturnType<typeof loginActivities>;
