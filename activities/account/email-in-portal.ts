// A signup and a change of email can race for one address. Each shows itself before it looks for the other:
// a signup by its open run, and a change by `wantEmail`. A change that sees a signup fails, and a signup that
// sees a change waits, so that when each sees the other, one still wins.
import { emailChangeIds, emailInUse, type EmailChange } from '../../domain/account/email-change.ts';
import type { Language } from '../../domain/customer.ts';
import { FaultError, Refusal } from '../../domain/faults.ts';
import { processIds, workflowIds, type Attempt } from '../../domain/ids.ts';
import { SECOND } from '../../domain/time.ts';
import { letter } from '../../providers/mail/letters.ts';
import { grantFor } from '../../store/users.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendNow, sendOnce } from '../send-once.ts';

type OwnRecords = Pick<Dependencies<'workflows'>, 'store' | 'runs'>;

export const isChangingEmail = async ({ runs }: OwnRecords, whmcsClientId: number): Promise<boolean> =>
  (await runs.openStage(emailChangeIds.run(whmcsClientId))) !== undefined;

/** Fails this try of a signup's step while a user's email is being changed to the same address. */
export async function waitForEmailChange(dependencies: OwnRecords, email: string): Promise<void> {
  for (const clientId of await dependencies.store.logins.clientsWanting(email)) {
    if (!(await isChangingEmail(dependencies, clientId))) continue;
    const detail = `Waiting for ${emailChangeIds.run(clientId)}, which is taking this email.`;
    throw new FaultError({ kind: 'passing', code: 'STILL_PROCESSING', detail, retryAfterMs: SECOND });
  }
}

export function loginEmailActivities({ store, runs }: OwnRecords) {
  const { users, logins, sessions } = store;

  async function checkLogins({ customer, newEmail, accessGeneration }: EmailChange): Promise<void> {
    if ((await users.findById(customer.id))?.accessGeneration !== accessGeneration)
      throw new Refusal('UNAUTHENTICATED', { detail: 'The login was changed or closed since it asked.' });
    if (await users.findByEmail(newEmail)) throw emailInUse('Another portal user');
  }

  /** Only if nothing but this change has ended it. */
  async function keepSession({ customer, sessionId, accessGeneration }: EmailChange): Promise<void> {
    const user = await users.findById(customer.id);
    const session = sessionId && (await sessions.findById(sessionId));
    if (!session || user?.accessGeneration !== accessGeneration + 1) return;
    if (session.passwordStamp === grantFor({ ...user, accessGeneration }).passwordStamp)
      await sessions.regrant(session, grantFor(user));
  }

  return {
    async reserveEmail(change: EmailChange): Promise<void> {
      const { customer, newEmail } = change;
      await logins.wantEmail(customer.id, newEmail);
      const { attempt } = await store.processes.standing(processIds.signup(store.pseudonym(newEmail)));
      if (await runs.openStage(workflowIds.signup(attempt))) throw emailInUse('A signup under way');
      await checkLogins(change);
    },

    /** It needs no undo: the one transaction that changes the user also rules the undos out. */
    async setLoginEmail(change: EmailChange, attempt: Attempt): Promise<void> {
      if (!(await store.audit.has(change.id))) {
        await checkLogins(change);
        await logins.changeEmail(change, attempt);
      }
      await keepSession(change);
    },
  };
}

export function emailMailActivities(dependencies: Dependencies<'mail'>) {
  const { store } = dependencies;
  return {
    async sendEmailChangeCode(
      newEmail: string,
      verification: string,
      codeId: string,
      language?: Language,
    ): Promise<void> {
      const code = await store.codes.issue(verification, codeId);
      const reader = { email: newEmail, language };
      await sendNow(dependencies, `code-${codeId}`, reader, letter('email-change-code', { code }));
    },

    async sendEmailNotice(oldEmail: string, newEmail: string, noticeId: string): Promise<void> {
      const reader = { email: oldEmail, language: (await store.users.findByEmail(newEmail))?.language };
      await sendOnce(dependencies, noticeId, reader, letter('email-changed', { newEmail }));
    },
  };
}

export type LoginEmailActivities = ReturnType<typeof loginEmailActivities>;
export type EmailMailActivities = ReturnType<typeof emailMailActivities>;
