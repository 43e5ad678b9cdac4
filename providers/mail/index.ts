import { createTransport } from 'nodemailer';
import { encodeWord } from 'nodemailer/lib/mime-funcs';
import { z } from 'zod';
import type { TaxRate } from '../../domain/billing/tax.ts';
import { Call } from '../call.ts';
import { requestIdHeader } from '../request-id.ts';
import { composer, type ComposeSettings, type Message } from './compose.ts';

export interface MailSettings extends ComposeSettings {
  url: string;
  from: string;
  replyTo?: string;
  /** A mail for support goes to the first, with the others in copy. */
  support: [string, ...string[]];
  /** The tax to add to an Order's prices, before a mail shows them. */
  priceBookRate: TaxRate;
  timeoutMs: number;
}

/** Keeps support from getting another copy with each try, while the relay puts the customer's off. */
export interface CopyRecord {
  isSent: boolean;
  noteSent(): Promise<void>;
}

const smtpError = z.object({ code: z.string().optional(), responseCode: z.number().optional() });
const rejections = z.object({ rejectedErrors: z.array(smtpError.extend({ recipient: z.string() })) });

/** A mailbox would decode a name such as `=?utf-8?Q?a?=`, unless it is itself encoded. */
const literally = (subject: string): string =>
  subject.includes('=?') ? encodeWord(subject, 'B', 52) : subject;

const isSameAddress = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

/** The relay answers for each recipient, and Nodemailer reports success if it took any one of them. */
const ownRejection = (outcome: unknown, copies: string[]) =>
  rejections
    .safeParse(outcome)
    .data?.rejectedErrors.find(({ recipient }) => !copies.some((copy) => isSameAddress(copy, recipient)));

/** The relay's own words are left out, since they can quote a mail that holds a code. */
function sortFailure(call: Call, error: unknown): unknown {
  const { code, responseCode } = smtpError.safeParse(error).data ?? {};
  if (code === 'EAUTH' || responseCode === 530)
    return call.fail('misconfigured', 'the relay refused the credentials');
  if (responseCode)
    return call.fail(responseCode < 500 ? 'passing' : 'refused', `the relay answered ${responseCode}`);
  return error;
}

export function createMailer(settings: MailSettings) {
  const { url, from, replyTo, support, priceBookRate, timeoutMs } = settings;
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
    priceBookRate,
    compose: composer(settings),

    /** Connects and signs in, and sends nothing. */
    async verify(): Promise<void> {
      const call = begin('sign-in', false);
      await call.run(() =>
        transport.verify().catch((error: unknown) => {
          throw sortFailure(call, error);
        }),
      );
    },

    /**
     * Succeeds if the relay takes the mail for `to`, whatever becomes of the copies. With no `to`, it is for support.
     * `key` becomes the Message-ID, by which mailboxes drop a mail that was sent twice.
     */
    async send(key: string, to: string | undefined, message: Message, copy?: CopyRecord): Promise<void> {
      const { subject, text, html, copySupport } = message;
      const recipient = { name: '', address: to ?? support[0] };
      const cc = copySupport || !to ? support.filter((each) => !isSameAddress(each, recipient.address)) : [];
      const mail = {
        from,
        replyTo,
        to: recipient,
        cc,
        envelope: copy?.isSent ? { from, to: [recipient] } : undefined,
        subject: literally(subject),
        text,
        html,
        messageId: `<${key}@kaitsu>`,
        headers: requestIdHeader(),
      };
      const call = begin('send', true);
      await call.run(async () => {
        const outcome = await transport.sendMail(mail).catch((error: unknown) => {
          throw sortFailure(call, ownRejection(error, cc) ?? error);
        });
        const rejection = ownRejection(outcome, cc);
        if (!rejection) return;
        await copy?.noteSent();
        throw sortFailure(call, rejection);
      });
    },
  };
}

export type Mailer = ReturnType<typeof createMailer>;
