import { letter } from '../../providers/mail/letters.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';
import type { FamilyNotice } from './plans.ts';

export function billingMailActivities(dependencies: Dependencies<'mail'>) {
  return {
    /** A client with no login gets it through support. */
    async sendFamilyPriceEnded({ key, clientId, planName, from, price }: FamilyNotice): Promise<void> {
      const user = await dependencies.store.users.findByClient(clientId);
      await sendOnce(
        dependencies,
        `${key}.mail`,
        user ?? {},
        letter('family-price-ended', { clientId, planName, from, price }),
      );
    },
  };
}

export type BillingMailActivities = ReturnType<typeof billingMailActivities>;
