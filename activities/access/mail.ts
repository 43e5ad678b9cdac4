import type { Profile } from '../../domain/customer.ts';
import * as messages from '../../providers/mail/access-messages.ts';
import { grantFor } from '../../store/users.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

export function accessMailActivities(dependencies: Dependencies<'mail'>) {
  const { mailer, store } = dependencies;
  return {
    /** The code is made here, so that it never enters history. */
    async sendCode(email: string, verification: string, codeId: string): Promise<void> {
      const code = await store.codes.issue(verification, codeId);
      await mailer.send(`code-${codeId}`, email, messages.verificationCode(code));
    },

    /** Each is kept apart from the user's other codes, so it fits only the sign-in that asked for it. */
    async sendSignInCode(email: string, codeId: string): Promise<void> {
      const code = await store.codes.issue(codeId, codeId);
      await mailer.send(`code-${codeId}`, email, messages.signInCode(code));
    },

    /** Returns the user's id, or sends nothing if there is no such user. The token never enters history either. */
    async sendResetLink(email: string, pageUrl: string, resetId: string): Promise<string | undefined> {
      const user = await store.users.findByEmail(email);
      if (!user) return undefined;
      const link = new URL(pageUrl);
      link.searchParams.set('token', await store.resetTokens.issue(grantFor(user)));
      await mailer.send(resetId, email, messages.resetLink(link.href));
      return user.id;
    },

    sendPasswordNotice: (email: string, noticeId: string): Promise<void> =>
      sendOnce(dependencies, noticeId, email, messages.passwordChanged),

    sendWelcome: (userId: string, { email, firstName, lastName }: Profile): Promise<void> =>
      sendOnce(
        dependencies,
        `user-${userId}.welcome-mail`,
        email,
        messages.welcome(`${firstName} ${lastName}`),
      ),
  };
}

export type AccessMailActivities = ReturnType<typeof accessMailActivities>;
