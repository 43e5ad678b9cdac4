import type { Profile } from '../domain/customer.ts';
import { processIds } from '../domain/ids.ts';
import type { Line } from '../domain/line.ts';
import type { ApprovedOrder, Billing } from '../domain/order.ts';
import { maskDigits } from '../domain/text.ts';
import * as messages from '../providers/mail/messages.ts';
import type { Dependencies } from './dependencies.ts';
import { sendOnce } from './send-once.ts';

export function mailActivities(dependencies: Dependencies) {
  const { mailer, store, whmcs } = dependencies;

  const aboutOrder = (
    order: ApprovedOrder,
    name: string,
    message: ReturnType<typeof messages.letter>,
  ): Promise<void> =>
    sendOnce(dependencies, `${processIds.order(order.id)}.${name}-mail`, order.email, message);

  return {
    /** The code is made here, so that it never enters history. */
    async sendCode(email: string, verification: string, codeId: string): Promise<void> {
      const code = await store.codes.issue(verification, codeId);
      await mailer.send(`code-${codeId}`, email, messages.verificationCode(code));
    },

    sendWelcome: (userId: string, { email, firstName, lastName }: Profile): Promise<void> =>
      sendOnce(
        dependencies,
        `user-${userId}.welcome-mail`,
        email,
        messages.welcome(`${firstName} ${lastName}`),
      ),

    sendPayMethodNeeded: (order: ApprovedOrder): Promise<void> =>
      aboutOrder(order, 'pay-method', messages.payMethodNeeded(order.orderNumber)),

    async sendActivated(order: ApprovedOrder, { invoiceId }: Billing): Promise<void> {
      const invoice = invoiceId ? await whmcs.getInvoice(invoiceId) : undefined;
      await aboutOrder(
        order,
        'activated',
        messages.orderActivated(order.orderNumber, invoice?.invoiceNumber),
      );
    },

    sendEsimActivated: (order: ApprovedOrder, { msisdn, eid = '' }: Line): Promise<void> =>
      aboutOrder(order, 'esim', messages.esimActivated(msisdn, maskDigits(eid))),
  };
}

export type MailActivities = ReturnType<typeof mailActivities>;
