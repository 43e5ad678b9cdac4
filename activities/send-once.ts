import type { Reader } from '../providers/mail/compose.ts';
import type { Letter } from '../providers/mail/letters.ts';
import type { Dependencies } from './dependencies.ts';

/** For a mail that holds a code or a token, which every try may send. */
export const sendNow = (
  { mailer }: Dependencies<'mail'>,
  key: string,
  reader: Reader & { email: string },
  letter: Letter,
): Promise<void> => mailer.send(key, reader.email, mailer.compose(letter, reader));

/** Sends one mail for each key. SMTP has no look-up, and after a lost reply a second copy is better than none. */
export async function sendOnce(
  { mailer, once }: Dependencies<'mail'>,
  key: string,
  reader: Reader,
  letter: Letter,
): Promise<void> {
  const message = mailer.compose(letter, reader);
  const copyKey = `${key}.copy`;
  const copy = message.copySupport
    ? {
        isSent: !(await once.isUnsent(copyKey)),
        noteSent: () => once.change({ key: copyKey, send: () => Promise.resolve(), whenUnsure: 'resend' }),
      }
    : undefined;
  await once.change({ key, send: () => mailer.send(key, reader.email, message, copy), whenUnsure: 'resend' });
}
