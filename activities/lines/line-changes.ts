import { Refusal } from '../../domain/faults.ts';
import { attemptKey, type Attempt } from '../../domain/ids.ts';
import type { Operation } from '../../domain/lines/operation.ts';
import { lineHas, type Line, type NetworkType, type VoiceOptions } from '../../domain/lines/line.ts';
import type { Dependencies } from '../dependencies.ts';
import { aboutLine, requestOnce, type CarrierRequest } from './carrier-request.ts';
import { ownedLines } from './owned-lines.ts';

/** What a line shows once a change has taken effect. */
export interface Effect {
  has: Partial<Line>;
  replacesIccid?: string;
}

export function lineChangeActivities(dependencies: Dependencies<'freebit'>) {
  const { freebit, store } = dependencies;
  const { seenBy, toChange } = ownedLines(dependencies);

  /** No known call takes a change back, so sending one is its operation's point of no return. */
  const request = (
    { id, subscription }: Operation,
    attempt: Attempt,
    change: Omit<CarrierRequest, 'key'>,
  ): Promise<void> =>
    requestOnce(dependencies, {
      about: aboutLine(subscription),
      ...change,
      key: `${attemptKey(attempt)}.freebit`,
      attempt,
      irreversible: true,
      async check() {
        if ((await store.lineOperations.find(id))?.status !== 'running') throw new Refusal('CHANGE_UNDONE');
      },
    });

  /** The owner can change during any wait, so the line is read just before each send, a repeat included. */
  const ifOwned = (operation: Operation, send: () => Promise<void>) => async (): Promise<void> => {
    if ((await toChange(operation)).state !== 'cancelled') await send();
  };

  async function lineWith(operation: Operation, { has, replacesIccid }: Effect): Promise<Line | undefined> {
    const line = await seenBy(operation);
    const isReplaced = !replacesIccid || (line.iccid ?? replacesIccid) !== replacesIccid;
    return isReplaced && lineHas(line, has) ? line : undefined;
  }

  const shows = (operation: Operation, has: Partial<Line>) => async (): Promise<boolean> =>
    !!(await lineWith(operation, { has }));

  return {
    /**
     * The line as it was when the operation began. A run that is started again gets the same reading.
     * Every operation takes this step before any write, since it ends the time for withdrawing.
     */
    async readLineBefore(operation: Operation): Promise<Line> {
      const { id } = operation;
      const record = await store.lineOperations.find(id);
      if (record?.lineBefore) return record.lineBefore;
      if (record?.status !== 'running') throw new Refusal('CHANGE_UNDONE');
      const kept = await store.lineOperations.keepLineBefore(id, await toChange(operation));
      if (!kept) throw new Refusal('CHANGE_UNDONE');
      return kept;
    },

    /** Undefined until the change has taken effect. */
    async findEffect(operation: Operation, effect: Effect): Promise<Line | undefined> {
      // A run that is reset after its end must not wait for what a later change has overwritten.
      const record = await store.lineOperations.find(operation.id);
      return record?.status === 'running' ? lineWith(operation, effect) : record?.lineBefore;
    },

    addQuota(operation: Operation<'top-up'>, attempt: Attempt): Promise<void> {
      const { id, subscription, quotaMb } = operation;
      return request(operation, attempt, {
        send: ifOwned(operation, () => freebit.addQuota(subscription.msisdn, quotaMb, id)),
        hasHappened: async () =>
          (await freebit.listQuotaAdditions(subscription.msisdn)).some(({ quotaCode }) => quotaCode === id),
      });
    },

    changePlan: (operation: Operation<'change-plan'>, attempt: Attempt): Promise<void> =>
      request(operation, attempt, {
        send: ifOwned(operation, () =>
          freebit.changePlan(operation.subscription.msisdn, operation.planCode, operation.assignGlobalIp),
        ),
        hasHappened: shows(operation, { planCode: operation.planCode }),
      }),

    changeVoice: (operation: Operation, voice: VoiceOptions, attempt: Attempt): Promise<void> =>
      request(operation, attempt, {
        send: ifOwned(operation, () => freebit.changeVoice(operation.subscription.msisdn, voice)),
        hasHappened: shows(operation, voice),
      }),

    changeNetwork: (operation: Operation, networkType: NetworkType, attempt: Attempt): Promise<void> =>
      request(operation, attempt, {
        send: ifOwned(operation, () => freebit.changeNetwork(operation.subscription.msisdn, networkType)),
        hasHappened: shows(operation, { networkType }),
      }),

    /** A second reissue would void the first one's profile. */
    reissueProfile: (operation: Operation, before: Line, eid: string, attempt: Attempt): Promise<void> =>
      request(operation, attempt, {
        send: () => freebit.reissueEsim(before, eid),
        hasHappened: async () =>
          !!before.iccid && !!(await lineWith(operation, { has: {}, replacesIccid: before.iccid })),
        whenUnsure: 'ask-operator',
        // Before the claim, so that a worker that stops during this reading leaves no doubt for an operator.
        probe: () => toChange(operation),
        about: aboutLine({ msisdn: before.msisdn, eid }),
      }),

    cancelAccount: (operation: Operation, attempt: Attempt): Promise<void> =>
      request(operation, attempt, {
        send: ifOwned(operation, () => freebit.cancelLine(operation.subscription.msisdn)),
        hasHappened: shows(operation, { state: 'cancelled' }),
      }),
  };
}

export type LineChangeActivities = ReturnType<typeof lineChangeActivities>;
