import type { Ending, Operation, OperationStatus, Subscription } from '../../domain/lines/operation.ts';
import { isCurrent } from '../../domain/lines/ownership.ts';
import { nextTurn, type Agenda } from '../../domain/lines/turns.ts';
import type { Dependencies } from '../dependencies.ts';

export function operationActivities({
  store: { lineOperations, lineRegistry, lineSuspensions },
}: Dependencies<'workflows'>) {
  return {
    hasLine: async (serviceId: number): Promise<boolean> => isCurrent(await lineRegistry.lineOf(serviceId)),

    /** Hints share one termination, until that has ended. */
    async recordTermination(subscription: Subscription, now: number): Promise<void> {
      const { serviceId } = subscription;
      const id = `service-${serviceId}-${1 + (await lineOperations.countEnded(serviceId, 'terminate'))}`;
      await lineOperations.record([{ id, kind: 'terminate', subscription, requestedAt: now, dueAt: now }]);
    },

    /** Records what has arrived, and starts what is next. */
    async takeTurn(serviceId: number, arrived: Operation[], now: number): Promise<Agenda> {
      await lineOperations.record(arrived);
      for (;;) {
        const queue = await lineOperations.queueOf(serviceId);
        const { start, wakeAt } = nextTurn(queue, now);
        if (!start) return { running: queue.running, wakeAt };
        await lineOperations.start(start.id);
      }
    },

    operationStatus: async (id: string): Promise<OperationStatus | undefined> =>
      (await lineOperations.find(id))?.status,

    markPaced: (id: string, at: number): Promise<void> => lineOperations.markPaced(id, at),

    endOperation: (operation: Operation, ending: Ending): Promise<void> =>
      lineOperations.end(operation, ending),

    findLinesDueBefore: (instant: number): Promise<Subscription[]> => lineOperations.linesDueBefore(instant),

    noteSuspension: (serviceId: number, isSuspended: boolean): Promise<number> =>
      lineSuspensions.note(serviceId, isSuspended),
  };
}

export type OperationActivities = ReturnType<typeof operationActivities>;
