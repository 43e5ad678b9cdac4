import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { createMailer } from '../../dist/providers/mail/index.js';

export const SUPPORT = ['support@example.jp', 'desk@example.jp'];
export const SETTINGS = { defaultLanguage: 'en', portalUrl: 'https://portal.example.jp' };

/** Makes mailers, each with a relay of its own. `answers` holds the reply code for each recipient that it does not take. */
export function useRelays() {
  const servers = [];
  afterAll(() => Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve)))));

  return async (settings = {}, answers = {}) => {
    const received = [];
    const server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onRcptTo: ({ address }, _session, done) =>
        done(answers[address] && Object.assign(new Error('No'), { responseCode: answers[address] })),
      async onData(stream, { envelope }, done) {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        received.push({ recipients, ...(await simpleParser(stream)) });
        done();
      },
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `smtp://127.0.0.1:${server.server.address().port}`;
    const own = { url, from: 'Kaitsu <portal@example.jp>', support: SUPPORT, timeoutMs: 30_000 };
    return { received, ...createMailer({ ...SETTINGS, ...own, ...settings }) };
  };
}
