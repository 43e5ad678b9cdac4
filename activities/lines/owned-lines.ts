import { Refusal } from '../../domain/faults.ts';
import { lineMisfit, ownerMisfit } from '../../domain/lines/fit.ts';
import type { Line } from '../../domain/lines/line.ts';
import type { Operation } from '../../domain/lines/operation.ts';
import { isCurrent, type EndReason } from '../../domain/lines/ownership.ts';
import type { Dependencies } from '../dependencies.ts';

/** The one way from an operation to its line. To a service that has lost the number, the line has ended. */
export function ownedLines({ freebit, store: { lineRegistry, lineOperations } }: Dependencies<'freebit'>) {
  async function read({ subscription }: Operation): Promise<{ line: Line; endReason?: EndReason }> {
    const { serviceId, msisdn } = subscription;
    const lost = (endReason?: EndReason) => ({ line: { msisdn, state: 'cancelled' as const }, endReason });
    const registered = await lineRegistry.lineOf(serviceId, msisdn);
    // A run that began before the registry has adopted nothing. It goes on unless the number has an owner.
    if (!registered)
      return (await lineRegistry.ownerOf(msisdn))
        ? lost('reassigned')
        : { line: await freebit.getLine(msisdn) };
    if (!isCurrent(registered)) return lost(registered.endReason);

    const line = await freebit.getLine(msisdn);
    const { endReason } = await lineRegistry.noteLine(registered, line);
    return endReason === 'other-sim' ? lost(endReason) : { line, endReason };
  }

  return {
    seenBy: async (operation: Operation): Promise<Line> => (await read(operation)).line,

    /** Refuses an operation that no longer fits the line. Only one that ends the line gets a line that has ended. */
    toChange: async (operation: Operation): Promise<Line> => {
      const { line, endReason } = await read(operation);
      const misfit =
        ownerMisfit(operation.kind, endReason) ??
        lineMisfit(operation, line, await lineOperations.lastPlanChange(operation));
      if (misfit) throw new Refusal(misfit.code, { detail: misfit.detail });
      return line;
    },
  };
}
