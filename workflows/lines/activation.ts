import type { Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/line.ts';
import type { SimRequest } from '../../domain/sim-order.ts';
import { HOUR } from '../../domain/time.ts';
import { pollUntil } from '../runtime/waiting.ts';
import { insist } from '../saga.ts';
import { freebit } from './steps.ts';

export async function activateLine(sim: SimRequest, attempt: Attempt): Promise<Line> {
  const msisdn = await freebit.requestLine(sim, attempt);
  const line = await insist(() =>
    pollUntil(
      async () => {
        const found = await freebit.findLine(msisdn);
        return found?.state === 'active' ? found : undefined;
      },
      {
        standing: {
          stage: 'awaiting-carrier',
          details: 'Freebit has taken the request. Waiting for the line to go live.',
        },
        overdueAfterMs: 2 * HOUR,
        overdue: {
          code: 'CARRIER_OVERDUE',
          detail: `Line ${msisdn} is not live after two hours. Ask Freebit about it.`,
        },
      },
    ),
  );
  return { ...line, eid: sim.eid };
}
