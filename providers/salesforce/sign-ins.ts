import type { SignIn } from '../../domain/account/sign-ins.ts';
import type { ProviderError } from '../call.ts';
import type { SalesforceApi } from './api.ts';

export function signIns(api: SalesforceApi) {
  return {
    takesSignIns: async (): Promise<boolean> =>
      !!api.settings.copiesSignIns && !!(await api.describe('Account')).field('lastSignInAt'),

    /** Gives each one's refusal, if it has one, in the same order. */
    writeSignIns: (all: SignIn[]): Promise<(ProviderError | undefined)[]> =>
      api.updateEach(
        'Account',
        all.map(({ sfAccountId, signedInAt }) => ({
          id: sfAccountId,
          lastSignInAt: signedInAt.toISOString(),
        })),
      ),
  };
}
