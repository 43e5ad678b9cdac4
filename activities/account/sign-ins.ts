import { SIGN_INS_A_CALL, type SignIn } from '../../domain/account/sign-ins.ts';
import { accountLinks, isAccountLost, mayBeGone } from '../../providers/account-links.ts';
import type { ProviderError } from '../../providers/call.ts';
import type { Dependencies } from '../dependencies.ts';

export function signInActivities({ salesforce, store, alerts }: Dependencies<'salesforce'>) {
  const links = accountLinks(salesforce, store.users);
  const tellStaff = (error: ProviderError, { sfAccountId }: SignIn): void =>
    alerts.notifyOfRefusal(error, `Account ${sfAccountId} did not take its customer's last sign-in.`);

  /** Whether to stop trying: the Account is deleted, or was merged and its login now names the winner. */
  async function isGone(signIn: SignIn): Promise<boolean> {
    try {
      return (await links.follow(signIn.sfAccountId)) !== signIn.sfAccountId;
    } catch (error) {
      if (!isAccountLost(error)) throw error;
      tellStaff(error, signIn);
      return true;
    }
  }

  return {
    /** Copies one call's worth, and returns where to go on, if there may be more. A repeat writes the same times again. */
    async copySignInsAfter(sfAccountId: string): Promise<string | undefined> {
      const due = await store.signInCopies.due(sfAccountId);
      if (due.length === 0 || !(await salesforce.takesSignIns())) return undefined;
      const refusals = await salesforce.writeSignIns(due);
      await store.signInCopies.record(due.filter((_, index) => !refusals[index]));

      for (const [index, signIn] of due.entries()) {
        const refusal = refusals[index];
        if (!refusal) continue;
        if (mayBeGone(refusal) && (await isGone(signIn))) await store.signInCopies.record([signIn]);
        else tellStaff(refusal, signIn);
      }
      return due[SIGN_INS_A_CALL - 1]?.sfAccountId;
    },
  };
}

export type SignInActivities = ReturnType<typeof signInActivities>;
