import { Refusal } from '../../domain/faults.ts';
import { orderIdOf, type Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import { isCurrent, isSameSim, type Ownership } from '../../domain/lines/ownership.ts';
import type { SimRequest } from '../../domain/orders/sim-request.ts';
import type { Dependencies } from '../dependencies.ts';

const inUse = (detail: string): Refusal => new Refusal('NUMBER_IN_USE', { detail });

/** How an Order gets its number in the registry. Its undo releases the claim, and its plan's service takes it over. */
export function numberClaims({ freebit, store: { lineRegistry } }: Dependencies<'freebit'>) {
  /** In this order, or an old reading could end a new owner's hold. */
  async function read(msisdn: string): Promise<{ owner?: Ownership; living?: Line }> {
    const owner = await lineRegistry.ownerOf(msisdn);
    const line = await freebit.findLine(msisdn);
    return { owner, living: line?.state === 'cancelled' ? undefined : line };
  }

  return {
    /** The number must be this attempt's alone, or a look-up after a lost reply would take someone else's line. */
    async claimFree(msisdn: string, attempt: Attempt): Promise<void> {
      const { owner, living } = await read(msisdn);
      if (living) throw inUse('Freebit has a line with this number already.');
      // Another Order's line may be on its way, so only a service's hold is ended.
      await lineRegistry.claim(msisdn, attempt, owner?.serviceId === undefined ? undefined : owner);
      if (isCurrent(await lineRegistry.claimOf(attempt))) return;
      const rival = await lineRegistry.ownerOf(msisdn);
      if (!rival) throw new Refusal('ATTEMPT_SUPERSEDED');
      throw inUse(`${rival.sfOrderId ? `Order ${rival.sfOrderId}` : 'A service'} has claimed this number.`);
    },

    /** Freebit has made the attempt's line with this number, so whoever had it before has lost it. */
    async claimGiven(msisdn: string, attempt: Attempt): Promise<void> {
      const [owner, claim] = [await lineRegistry.ownerOf(msisdn), await lineRegistry.claimOf(attempt)];
      if (claim?.msisdn !== msisdn) await lineRegistry.claim(msisdn, attempt, owner);
    },

    /** The number, if Freebit has a line there that can be this Order's. */
    async findOwn(msisdn: string, sim: SimRequest, attempt: Attempt): Promise<string | undefined> {
      const { owner, living } = await read(msisdn);
      const eid = 'eid' in sim ? sim.eid : undefined;
      if (!living || (living.eid ?? eid) !== eid) return undefined;
      if (!owner || owner.sfOrderId === orderIdOf(attempt)) return msisdn;
      return isSameSim(owner, living) === false ? msisdn : undefined;
    },
  };
}
