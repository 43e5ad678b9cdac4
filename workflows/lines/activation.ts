import type { Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { SimRequest } from '../../domain/orders/sim-request.ts';
import { insist } from '../runtime/index.ts';
import { awaitCarrier } from './carrier.ts';
import { freebit } from './steps.ts';

/** Makes an order's line, new or ported, and waits until it is live. */
export async function activateLine(sim: SimRequest, attempt: Attempt): Promise<Line> {
  if ('card' in sim && sim.portIn) await freebit.queuePortIn(sim, sim.portIn, attempt);
  const msisdn = await freebit.requestLine(sim, attempt);

  return insist(async () => {
    const line = await awaitCarrier(
      { msisdn },
      () => findActiveLine(msisdn),
      () => freebit.recordDropped(attempt),
    );
    if (needsVoiceSetUp(sim)) await freebit.setUpVoice(msisdn, sim, attempt);
    return 'card' in sim ? { ...line, iccid: line.iccid ?? sim.card.iccid } : { ...line, eid: sim.eid };
  });
}

async function findActiveLine(msisdn: string): Promise<Line | undefined> {
  const line = await freebit.findLine(msisdn);
  return line?.state === 'active' ? line : undefined;
}

const needsVoiceSetUp = (sim: SimRequest): boolean =>
  'card' in sim ? sim.hasVoice : Object.keys(sim.voice).length > 0;
