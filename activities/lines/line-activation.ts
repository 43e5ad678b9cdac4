import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { PortIn } from '../../domain/input/sim.ts';
import { lineHas, type Line } from '../../domain/lines/line.ts';
import type { CardRequest, EsimRequest, SimRequest } from '../../domain/orders/sim-request.ts';
import { tokyoDate } from '../../domain/time.ts';
import type { Dependencies } from '../dependencies.ts';
import { aboutLine, requestOnce, writeToCarrier } from './carrier-request.ts';
import { numberClaims } from './number-claims.ts';
import { portInQueue } from './port-in-queue.ts';

export function lineActivationActivities(dependencies: Dependencies<'freebit'>) {
  const { freebit, store } = dependencies;
  const queue = portInQueue(dependencies);
  const numbers = numberClaims(dependencies);

  async function claimNumber(msisdn: string, { portIn }: SimRequest, attempt: Attempt): Promise<void> {
    if (portIn && portIn.expiryDate < tokyoDate(Date.now())) {
      throw new Refusal('RESERVATION_EXPIRED', {
        detail: `The MNP reservation expired on ${portIn.expiryDate}. Put a new one on the Order.`,
      });
    }
    await numbers.claimFree(msisdn, attempt);
  }

  const lineClaim = (attempt: Attempt) => ({
    key: `${attemptKey(attempt)}.line`,
    attempt,
    irreversible: true,
  });

  const requestNumber = (
    msisdn: string,
    sim: SimRequest,
    attempt: Attempt,
    send: () => Promise<void>,
  ): Promise<string> =>
    writeToCarrier(dependencies, {
      ...lineClaim(attempt),
      about: aboutLine({ msisdn, eid: 'eid' in sim ? sim.eid : undefined }),
      check: () => claimNumber(msisdn, sim, attempt),
      send: () => send().then(() => msisdn),
      look: () => numbers.findOwn(msisdn, sim, attempt),
      confirmed: () => numbers.findOwn(msisdn, sim, attempt),
    });

  /** Freebit has no look-up by EID, so a lost reply needs an operator, whose answer is checked. */
  const requestNewEsim = (sim: EsimRequest, attempt: Attempt): Promise<string> =>
    writeToCarrier(dependencies, {
      ...lineClaim(attempt),
      send: () => freebit.addEsim(sim),
      whenUnsure: 'ask-operator',
      probe: freebit.probe,
      about: aboutLine({ eid: sim.eid }),
      needsMsisdn: true,
      confirmed: ({ msisdn = '' }) => numbers.findOwn(msisdn, sim, attempt),
    });

  function requestEsim(sim: EsimRequest, attempt: Attempt): Promise<string> {
    const { portIn } = sim;
    if (!portIn) return requestNewEsim(sim, attempt);
    return requestNumber(portIn.phone, sim, attempt, () => freebit.portInToEsim(sim, portIn));
  }

  async function requestCard(sim: CardRequest, attempt: Attempt): Promise<string> {
    const send = sim.portIn ? freebit.completePortIn : freebit.addCard;
    const msisdn = await requestNumber(sim.card.msisdn, sim, attempt, () => send(sim));
    if (sim.portIn) await queue.forget(sim.card);
    return msisdn;
  }

  return {
    /** A queued port-in moves no number, and this replaces whatever an earlier try left queued. */
    queuePortIn: (sim: CardRequest, portIn: PortIn, attempt: Attempt): Promise<void> =>
      queue.add(sim, portIn, attempt, () => claimNumber(portIn.phone, sim, attempt)),

    /** Returns the line's number. */
    async requestLine(sim: SimRequest, attempt: Attempt): Promise<string> {
      const msisdn = await ('card' in sim ? requestCard(sim, attempt) : requestEsim(sim, attempt));
      await numbers.claimGiven(msisdn, attempt);
      return msisdn;
    },

    /** Takes the attempt back before its point of no return, so that it can be undone. */
    recordDropped: (attempt: Attempt): Promise<void> => store.ledger.revoke(lineClaim(attempt).key),

    findLine: (msisdn: string): Promise<Line | undefined> => freebit.findLine(msisdn),

    /** A card gets voice by a registration of its own. An eSIM comes with it, and only its options change. */
    setUpVoice: (msisdn: string, sim: SimRequest, attempt: Attempt): Promise<void> =>
      requestOnce(dependencies, {
        key: `${attemptKey(attempt)}.voice`,
        about: aboutLine({ msisdn }),
        send: () =>
          'card' in sim ? freebit.registerVoice(msisdn, sim) : freebit.changeVoice(msisdn, sim.voice),
        async hasHappened() {
          const line = await freebit.getLine(msisdn);
          return line.voiceMailEnabled !== undefined && lineHas(line, sim.voice);
        },
      }),
  };
}

export type LineActivationActivities = ReturnType<typeof lineActivationActivities>;
