import { createTransport } from 'nodemailer';
import { z } from 'zod';
import { Call } from '../call.ts';
import { requestIdHeader } from '../request-id.ts';
import type { Message } from './message.ts';

export interface MailSettings {
  url: string;
  from: string;
  support: string;
  timeoutMs: number;
}

const smtpError = z.object({ code: z.string().optional(), responseCode: z.number().optional() });

/** The relay's own words are left out, since they can quote a mail that holds a code. */
function sortFailure(call: Call, error: unknown): unknown {
  const { code, responseCode } = smtpError.safeParse(error).data ?? {};
  if (code === 'EAUTH' || responseCode === 530)
    return call.fail('misconfigured', 'the relay refused the credentials');
  if (responseCode)
    return call.fail(responseCode < 500 ? 'passing' : 'refused', `the relay answered ${responseCode}`);
  return error;
}

export function createMailer({ url, from, support, timeoutMs }: MailSettings) {
  const transport = createTransport({
    url,
    pool: true,
    maxConnections: 10,
    maxRequeues: 0,
    connectionTimeout: timeoutMs,
    socketTimeout: timeoutMs,
  });
  const begin = (operation: string, writes: boolean): Call =>
    new Call({ provider: 'Mail', operation, writes, timeoutMs, secrets: [] });

  return {
    support,

    /** Connects and signs in, and sends nothing. */
    async verify(): Promise<void> {
      const call = begin('sign-in', false);
      await call.run(() =>
        transport.verify().catch((error: unknown) => {
          throw sortFailure(call, error);
        }),
      );
    },

    /** `key` becomes the Message-ID, by which mailboxes drop a mail that was sent twice. */
    async send(key: string, to: string, { subject, text, copySupport }: Message): Promise<void> {
      const call = begin('send', true);
      const mail = {
        from,
        to: { name: '', address: to },
        cc: copySupport ? support : undefined,
        subject,
        text,
        messageId: `<${key}@kaitsu>`,
        headers: requestIdHeader(),
      };
      await call.run(() =>
        transport.sendMail(mail).catch((error: unknown) => {
          throw sortFailure(call, error);
        }),
      );
    },
  };
}

export type Mailer = ReturnType<typeof createMailer>;
