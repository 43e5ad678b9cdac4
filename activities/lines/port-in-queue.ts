import { isDeepStrictEqual } from 'node:util';
import { FaultError } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { PortIn } from '../../domain/input/sim.ts';
import type { CardRequest } from '../../domain/orders/sim-request.ts';
import type { QueuedPortIn } from '../../providers/freebit/activation.ts';
import type { Dependencies } from '../dependencies.ts';
import { aboutLine, requestOnce } from './carrier-request.ts';

const claimKey = (attempt: Attempt): string => `${attemptKey(attempt)}.queued-port-in`;

const didNotLand = (error: unknown): boolean =>
  error instanceof FaultError && !['unknown', 'unresolved'].includes(error.fault.kind);

/**
 * The port-ins to a card that may be queued at Freebit. Freebit has no read for them, and replaces one only after
 * a cancel that names it, so the ledger keeps each from before it is sent until it is completed.
 */
export function portInQueue(dependencies: Dependencies<'freebit'>) {
  const { freebit, store, once } = dependencies;

  /** Another Order may bring the same number to a new card, or a new number to the same card. */
  const keysOf = ({ msisdn, productNumber }: QueuedPortIn): string[] =>
    [msisdn, productNumber].map((name) => `queued-port-in.${store.pseudonym(name)}`);

  async function keep(queued: QueuedPortIn): Promise<void> {
    for (const key of keysOf(queued)) await store.ledger.keep(key, queued);
  }

  async function forget(queued: QueuedPortIn): Promise<void> {
    for (const key of keysOf(queued)) await store.ledger.forget(key);
  }

  async function findEarlier(
    { msisdn, productNumber }: QueuedPortIn,
    attempt: Attempt,
  ): Promise<QueuedPortIn[]> {
    const entries = await Promise.all(keysOf({ msisdn, productNumber }).map((key) => store.ledger.find(key)));
    const kept = entries.flatMap((entry) => (entry ? [entry.result as QueuedPortIn] : []));
    if (kept.length > 0) return isDeepStrictEqual(kept[0], kept[1]) ? kept.slice(1) : kept;
    // Earlier versions kept only the claim, so the Order's card stands in, and the reservation goes unnamed.
    for (let generation = attempt.generation; generation > 0; generation--) {
      if (!(await once.isUnsent(claimKey({ ...attempt, generation })))) return [{ msisdn, productNumber }];
    }
    return [];
  }

  async function replace(earlier: QueuedPortIn[], sim: CardRequest, portIn: PortIn): Promise<void> {
    const { msisdn, productNumber } = sim.card;
    const queued = { msisdn, productNumber, reservationNumber: portIn.reservationNumber };
    for (const each of earlier) await freebit.cancelQueuedPortIn(each);
    await keep(queued);
    try {
      await freebit.queuePortIn(sim, portIn, { overwrite: earlier.length > 0 });
    } catch (error) {
      if (!didNotLand(error)) throw error;
      await forget(queued);
      for (const each of earlier) await keep(each);
      throw error;
    }
  }

  return {
    async add(sim: CardRequest, portIn: PortIn, attempt: Attempt, check: () => Promise<void>): Promise<void> {
      const earlier = await findEarlier(sim.card, attempt);
      await requestOnce(dependencies, {
        key: claimKey(attempt),
        attempt,
        about: aboutLine(sim.card),
        check,
        send: () => replace(earlier, sim, portIn),
      });
    },
    forget,
  };
}
