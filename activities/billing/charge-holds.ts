// Keeps WHMCS's cron from charging a client while one of its orders can still be undone. The switch, `disableautocc`,
// is one for the whole client, so orders share a hold, and the last to leave puts the earlier value back.
import type { BillingClient } from '../../domain/billing.ts';
import { FaultError } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import { SECOND } from '../../domain/time.ts';
import { isLostClient } from '../../providers/whmcs/lost-client.ts';
import type { Dependencies } from '../dependencies.ts';

const stillEnding = (): FaultError =>
  new FaultError({
    kind: 'passing',
    code: 'STILL_PROCESSING',
    detail: "Another order is just ending its hold on the client's charges.",
    retryAfterMs: SECOND,
  });

const writeKey = (holder: string): string => `${holder}.charge-hold`;
const clientKey = (holder: string): string => `${holder}.held-client`;

export function chargeHolds({ whmcs, store, once, findings }: Dependencies<'whmcs'>) {
  const holds = store.chargeHolds;

  async function switchOff(clientId: number, holder: string): Promise<BillingClient> {
    const id = await holds.join(clientId, holder);
    if (!id) throw stillEnding();
    const client = await whmcs.getClient(clientId);
    await holds.noteEarlierValue(id, client.isAutoChargeOff);
    if (!client.isAutoChargeOff) await whmcs.setAutoCharge(clientId, false);
    return client;
  }

  async function endIfUnused(clientId: number): Promise<void> {
    const hold = await holds.find(clientId);
    if (!hold || hold.holders.length > 0) return;
    if (hold.wasAutoChargeOff === false) {
      await once
        .change({
          key: `charge-hold-${hold.id}.end`,
          send: () => whmcs.setAutoCharge(clientId, true),
          hasHappened: async () => !(await whmcs.getClient(clientId)).isAutoChargeOff,
        })
        .catch((error: unknown) => {
          if (!isLostClient(error)) throw error;
        });
    }
    await findings.close({ kind: 'charge-hold-left-on', clientId, records: {} });
    await holds.remove(hold.id);
  }

  return {
    /** Returns the client, which it has to read anyway. */
    async take(clientId: number, attempt: Attempt): Promise<BillingClient> {
      const holder = attemptKey(attempt);
      await endIfUnused(clientId);
      await store.ledger.keep(clientKey(holder), { clientId });
      let client: BillingClient | undefined;
      const send = async (): Promise<void> => {
        client = await switchOff(clientId, holder);
      };
      // No look: the switch may be off by another order's write, while this one's is still on its way.
      await once.change({ key: writeKey(holder), attempt, send });
      return client ?? whmcs.getClient(clientId);
    },

    /** `holder` is the attempt's key. One that took no hold has nothing to release. */
    async release(holder: string): Promise<void> {
      const kept = await store.ledger.find(clientKey(holder));
      if (!kept) return;
      await once.findForUndo({ key: writeKey(holder) });
      await holds.leave(holder);
      await endIfUnused((kept.result as { clientId: number }).clientId);
      await store.ledger.forget(clientKey(holder));
    },

    endIfUnused,
  };
}
