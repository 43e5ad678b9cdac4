import type { Applicant, Language } from '../../domain/customer.ts';
import { letter } from '../../providers/mail/letters.ts';
import { grantFor } from '../../store/users.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendNow, sendOnce } from '../send-once.ts';

export function accessMailActivities(dependencies: Dependencies<'mail'>) {
  const { store } = dependencies;
  const languageOf = async (email: string): Promise<Language | undefined> =>
    (await store.users.findByEmail(email))?.language;

  return {
    /** The code is made here, so that it never enters history. `asked` is the language of the page that asked for it. */
    async sendCode(email: string, verification: string, codeId: string, asked?: Language): Promise<void> {
      const code = await store.codes.issue(verification, codeId);
      const language = asked ?? (await languageOf(email));
      await sendNow(
        dependencies,
        `code-${codeId}`,
        { email, language },
        letter('verification-code', { code }),
      );
    },

    /** Each is kept apart from the user's other codes, so it fits only the sign-in that asked for it. */
    async sendSignInCode(email: string, codeId: string): Promise<void> {
      const code = await store.codes.issue(codeId, codeId);
      const language = await languageOf(email);
      await sendNow(dependencies, `code-${codeId}`, { email, language }, letter('sign-in-code', { code }));
    },

    /** Returns the user's id, or sends nothing if there is no such user. The token never enters history either. */
    async sendResetLink(email: string, pageUrl: string, resetId: string): Promise<string | undefined> {
      const user = await store.users.findByEmail(email);
      if (!user) return undefined;
      const link = new URL(pageUrl);
      link.searchParams.set('token', await store.resetTokens.issue(grantFor(user)));
      await sendNow(dependencies, resetId, user, letter('password-reset', { link: link.href }));
      return user.id;
    },

    async sendPasswordNotice(email: string, noticeId: string): Promise<void> {
      const user = await store.users.findByEmail(email);
      await sendOnce(dependencies, noticeId, user ?? { email }, letter('password-changed', {}));
    },

    async sendWelcome(userId: string, applicant: Applicant): Promise<void> {
      const user = await store.users.findById(userId);
      await sendOnce(dependencies, `user-${userId}.welcome-mail`, user ?? applicant, letter('welcome', {}));
    },
  };
}

export type AccessMailActivities = ReturnType<typeof accessMailActivities>;
