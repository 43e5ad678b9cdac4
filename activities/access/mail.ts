import type { Profile } from '../../domain/customer.ts';
import * as messages from '../../providers/mail/access-messages.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

export function accessMailActivities(dependencies: Dependencies) {
  const { mailer, store } = dependencies;
  return {
    /** The code is made here, so that it never enters history. */
    async sendCode(email: string, verification: string, codeId: string): Promise<void> {
      const code = await store.codes.issue(verification, codeId);
      await mailer.send(`code-${codeId}`, email, messages.verificationCode(code));
    },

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
