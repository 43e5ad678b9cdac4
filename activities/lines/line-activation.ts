import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { Line } from '../../domain/line.ts';
import type { SimRequest } from '../../domain/sim-order.ts';
import type { Dependencies } from '../dependencies.ts';

export function lineActivationActivities({ freebit, once }: Dependencies) {
  return {
    /** Returns the line's number. Freebit has no look-up by EID, so a lost reply needs an operator. */
    async requestLine(sim: SimRequest, attempt: Attempt): Promise<string> {
      await freebit.signIn();
      return once.write({
        key: `${attemptKey(attempt)}.line`,
        attempt,
        irreversible: true,
        send: () => freebit.addEsim(sim),
        whenUnsure: 'ask-operator',
        needsMsisdn: true,
        confirmed: ({ msisdn = '' }) => msisdn,
      });
    },

    findLine: (msisdn: string): Promise<Line | undefined> => freebit.findLine(msisdn),
  };
}

export type LineActivationActivities = ReturnType<typeof lineActivationActivities>;
