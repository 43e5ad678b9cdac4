import type { Resolution, Send } from '../../domain/faults.ts';
import type { Attempt } from '../../domain/ids.ts';
import type { Dependencies } from '../dependencies.ts';

/** What a saga needs to know and to record outside its own history. */
export function ledgerActivities({ store: { processes, ledger } }: Dependencies<'workflows'>) {
  return {
    openAttempt: (process: string): Promise<Attempt> => processes.open(process),
    commitAttempt: (attempt: Attempt): Promise<boolean> => processes.commit(attempt),
    closeAttempt: (attempt: Attempt): Promise<boolean> => processes.close(attempt),
    advanceAttempt: (attempt: Attempt): Promise<void> => processes.advance(attempt),
    isReversible: async (process: string): Promise<boolean> =>
      (await processes.standing(process)).progress !== 'irreversible',
    resolveSend: (send: Send, resolution: Resolution): Promise<void> => ledger.resolve(send, resolution),
  };
}

export type LedgerActivities = ReturnType<typeof ledgerActivities>;
