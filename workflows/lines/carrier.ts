import { HOUR } from '../../domain/time.ts';
import { pollUntil } from '../runtime/waiting.ts';

/** Waits for Freebit to carry out a request that it has taken. */
export const awaitCarrier = <T>(
  msisdn: string,
  look: () => Promise<T | undefined>,
  onResolve?: (happened: boolean) => T,
): Promise<T> =>
  pollUntil(look, {
    standing: {
      stage: 'awaiting-carrier',
      details: 'Freebit has taken the request. Waiting for the line to show it.',
    },
    onResolve,
    overdueAfterMs: 2 * HOUR,
    overdue: {
      code: 'CARRIER_OVERDUE',
      detail: `Line ${msisdn} does not show the request after two hours. Ask Freebit about it.`,
    },
  });
