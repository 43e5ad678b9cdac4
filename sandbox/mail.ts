import { once } from 'node:events';
import type { Socket } from 'node:net';
import { Router } from 'express';
import { simpleParser, type AddressObject } from 'mailparser';
import { SMTPServer, type SMTPServerDataStream } from 'smtp-server';
import type { FaultBoard } from './faults/board.ts';
import { play } from './faults/play.ts';
import { queryText } from './http.ts';
import type { SandboxOptions } from './options.ts';
import type { Store, Table } from './store.ts';

export interface Mail {
  to: string;
  cc: string;
  subject: string;
  text: string;
  html?: string;
  messageId?: string;
  receivedAt: string;
}

export type Inbox = Table<Mail>;

export const openInbox = (store: Store): Inbox => store.table<Mail>('mail', ['to']);

export const mailRoutes = (inbox: Inbox): Router =>
  Router().get('/sandbox/mail', (request, response) => {
    // An address has no spaces, so one here is a `+` that was not encoded.
    const to = queryText(request, 'to')?.replaceAll(' ', '+');
    const mails = to ? inbox.find('to', to) : [...inbox.values()];
    response.json(mails.slice(Number(queryText(request, 'after') ?? 0)));
  });

/** Senders put quotes round a local part such as `ta..ro`, which are no part of the address. */
const addresses = (header: AddressObject | AddressObject[] | undefined): string =>
  [header ?? []]
    .flat()
    .flatMap(({ value }) => value.map(({ address = '' }) => address.replace(/^"(.*)"@/, '$1@')))
    .join(', ');

const smtpError = (responseCode: number, message: string): Error =>
  Object.assign(new Error(message), { responseCode });

/** An SMTP relay that delivers everything to the inbox. It stops when `closing` aborts. */
export async function startRelay(
  inbox: Inbox,
  board: FaultBoard,
  closing: AbortSignal,
  { smtpPort, onError }: SandboxOptions,
): Promise<{ closed: Promise<unknown> }> {
  const socketsByPort = new Map<number | undefined, Socket>();

  async function receive(
    stream: SMTPServerDataStream,
    socket: Socket | undefined,
    send: (error: Error | null) => void,
  ): Promise<void> {
    const {
      to,
      cc,
      subject = '',
      text = '',
      html,
      messageId,
      headers,
    } = await simpleParser(stream, { skipTextToHtml: true });
    const header = headers.get('x-request-id');
    const requestId = typeof header === 'string' ? header : undefined;
    await play<Error | null>(board, closing, {
      call: { provider: 'mail', operation: 'send', writes: true, requestId },
      apply() {
        const receivedAt = new Date().toISOString();
        inbox.put(inbox.size + 1, {
          to: addresses(to),
          cc: addresses(cc),
          subject,
          text,
          html: html || undefined,
          messageId,
          receivedAt,
        });
        return null;
      },
      refusal: (message, code) => smtpError(Number(code) || 550, message),
      denial: () => smtpError(530, 'Authentication required'),
      outage: () => smtpError(451, 'Temporary local problem'),
      // SMTP has no pages, so this is the nearest thing.
      nonsense: () => smtpError(421, 'Down for maintenance'),
      quote: () => `${addresses(to)} ${subject} ${text}`.replace(/\s+/g, ' '),
      send,
      sendHalf: () => socket?.end('2'),
      hangUp: () => socket?.destroy(),
    });
  }

  const relay = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    // Japanese carriers have issued addresses that break RFC 5321.
    lenientAddressParsing: true,
    socketTimeout: 10 * 60 * 1000,
    onData(stream, { remotePort }, callback) {
      receive(stream, socketsByPort.get(remotePort), callback).catch((error: unknown) => {
        onError(error);
        callback(smtpError(451, 'The sandbox failed'));
      });
    },
  });
  // These are senders hanging up. A failure to listen is caught below.
  relay.on('error', () => undefined);
  relay.server.on('connection', (socket) => {
    const { remotePort } = socket;
    socketsByPort.set(remotePort, socket.setNoDelay());
    socket.once('close', () => socketsByPort.delete(remotePort));
  });
  await once(relay.listen(smtpPort, '127.0.0.1'), 'listening');
  closing.addEventListener('abort', () => {
    relay.server.close();
    for (const socket of socketsByPort.values()) socket.destroy();
  });
  return { closed: new Promise((resolve) => relay.server.once('close', resolve)) };
}
