import { FaultError } from '../../domain/faults.ts';
import type { Dependencies } from '../dependencies.ts';
import type { Change } from '../once.ts';

export interface CarrierRequest extends Change {
  /** May refuse the request, for as long as no send of it can have reached Freebit. */
  check?: () => Promise<void>;
}

/**
 * Asks Freebit for something, once. Freebit works on a request for minutes, so its refusal of a second send
 * may only mean that the first is under way. That is held for an operator, and never read as "nothing happened".
 */
export async function requestOnce(
  { freebit, store, once }: Dependencies,
  { check, send, ...change }: CarrierRequest,
): Promise<void> {
  const earlier = await store.ledger.find(change.key);
  const isFirst = !earlier || earlier.state === 'void';
  if (isFirst) await check?.();
  await freebit.signIn();
  await once.change({
    ...change,
    send: () =>
      send().catch((error: unknown) => {
        const isDoubtful = !isFirst && error instanceof FaultError && error.fault.kind !== 'unknown';
        if (!isDoubtful) throw error;
        // The doubt about the earlier send remains, so the claim must not be settled as void.
        throw new FaultError({
          ...error.fault,
          kind: error.fault.kind === 'passing' ? 'unknown' : 'unresolved',
        });
      }),
  });
}
