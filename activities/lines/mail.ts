import { isReplaceable, operationKey, type Operation } from '../../domain/lines/operation.ts';
import { letter, type Letter } from '../../providers/mail/letters.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

const requestOf = ({ subscription: { msisdn }, requestedAt }: Operation) => ({ msisdn, requestedAt });

export function lineMailActivities(dependencies: Dependencies<'mail'>) {
  const { users, lineOperations } = dependencies.store;

  /** An operation has one mail, whichever way it ends. */
  async function about(operation: Operation, mail: Letter): Promise<void> {
    const { clientId, sfAccountId = '', email } = operation.subscription;
    // A change can wait for weeks, in which the login may get another email, language or client.
    const user = email
      ? ((await users.findByClient(clientId)) ?? (await users.findByAccount(sfAccountId)))
      : undefined;
    await sendOnce(dependencies, `${operationKey(operation)}.mail`, user ?? { email }, mail);
  }

  return {
    sendToppedUp: (topUp: Operation<'top-up'>): Promise<void> =>
      about(topUp, letter('topped-up', { ...requestOf(topUp), quotaMb: topUp.quotaMb, price: topUp.price })),

    sendReissued: (reissue: Operation, eid: string): Promise<void> =>
      about(reissue, letter('esim-reissued', { ...requestOf(reissue), eid })),

    async sendChangeFailed(operation: Operation): Promise<void> {
      const record = await lineOperations.find(operation.id);
      if (record?.status === 'withdrawn') return;
      const failure = { change: operation.kind, reason: record?.errorCode ?? 'CHANGE_UNDONE' };
      // The other kinds can fail after a payment, or after a part of the change.
      const isAsBefore = isReplaceable(operation.kind);
      await about(operation, letter('change-failed', { ...requestOf(operation), ...failure, isAsBefore }));
    },
  };
}

export type LineMailActivities = ReturnType<typeof lineMailActivities>;
