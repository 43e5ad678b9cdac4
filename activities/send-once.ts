import type { Message } from '../providers/mail/message.ts';
import type { Dependencies } from './dependencies.ts';

/** Sends one mail for each key. SMTP has no look-up, and after a lost reply a second copy is better than none. */
export function sendOnce(
  { mailer, once }: Dependencies<'mail'>,
  key: string,
  to: string | undefined,
  message: Message,
): Promise<void> {
  return once.change({
    key,
    send: () => mailer.send(key, to ?? mailer.support, message),
    whenUnsure: 'resend',
  });
}
