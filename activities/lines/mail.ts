import { ERRORS } from '../../domain/errors.ts';
import { OPERATION_NAMES, operationKey, type Operation } from '../../domain/lines/operation.ts';
import { maskDigits } from '../../domain/text.ts';
import * as messages from '../../providers/mail/line-messages.ts';
import type { Message } from '../../providers/mail/message.ts';
import type { Dependencies } from '../dependencies.ts';
import { sendOnce } from '../send-once.ts';

export function lineMailActivities(dependencies: Dependencies<'mail'>) {
  /** An operation has one mail, whichever way it ends. */
  async function about(operation: Operation, message: Message): Promise<void> {
    const { clientId, email } = operation.subscription;
    // A change can wait for weeks, in which the login may get another email.
    const user = email && (await dependencies.store.users.findByClient(clientId));
    await sendOnce(dependencies, `${operationKey(operation)}.mail`, user ? user.email : email, message);
  }

  return {
    sendToppedUp: (topUp: Operation<'top-up'>): Promise<void> =>
      about(topUp, messages.toppedUp(topUp.subscription.msisdn, topUp.quotaMb, topUp.price)),

    sendReissued: (reissue: Operation, eid: string): Promise<void> =>
      about(reissue, messages.esimReissued(reissue.subscription.msisdn, maskDigits(eid))),

    async sendChangeFailed(operation: Operation): Promise<void> {
      const { id, kind, subscription } = operation;
      const record = await dependencies.store.lineOperations.find(id);
      if (record?.status === 'withdrawn') return;
      const reason = ERRORS[record?.errorCode ?? 'CHANGE_UNDONE'].message;
      await about(operation, messages.changeFailed(subscription.msisdn, OPERATION_NAMES[kind], reason));
    },
  };
}

export type LineMailActivities = ReturnType<typeof lineMailActivities>;
