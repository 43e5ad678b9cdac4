import type { Line } from '../../domain/lines/line.ts';
import { HOUR } from '../../domain/time.ts';
import { pollUntil, refusal } from '../runtime/index.ts';

/**
 * Waits for Freebit to carry out a request that it has taken. Once that is overdue, an operator may say
 * that the line is as `expected`, or that the request was dropped.
 */
export function awaitCarrier(
  expected: Partial<Line> & Pick<Line, 'msisdn'>,
  look: () => Promise<Line | undefined>,
  onDropped?: () => Promise<void>,
): Promise<Line> {
  async function onResolve(happened: boolean): Promise<Line> {
    if (happened) return { state: 'unknown', ...expected };
    await onDropped?.();
    throw refusal('FREEBIT_REFUSED', 'An operator says that Freebit dropped the request.');
  }
  return pollUntil(look, {
    status: {
      stage: 'awaiting-carrier',
      details: 'Freebit has taken the request. Waiting for the line to show it.',
    },
    onResolve,
    overdueAfterMs: 2 * HOUR,
    overdue: {
      code: 'CARRIER_OVERDUE',
      detail: `Line ${expected.msisdn} does not show the request after two hours. Ask Freebit about it.`,
    },
  });
}
