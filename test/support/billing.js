// For tests that read as stories: act, run WHMCS's cron, check each invoice line.
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loopback } from '../../dist/cli/stack/environment.js';
import { createWhmcs } from '../../dist/providers/whmcs/index.js';
import { startSandbox } from '../../dist/sandbox/index.js';
import { daysAfter, firstOfMonth, monthsAfter } from '../../dist/sandbox/whmcs/calendar.js';
import { tokyoToday } from '../../dist/sandbox/time.js';
import { ok } from './http.js';
import { freePort } from './ports.js';
import { sandboxClient } from './sandbox.js';

export { daysAfter, firstOfMonth, monthsAfter, tokyoToday as today };

/** The days from `from` until the day before `until`, as an invoice line has them. */
export const period = (from, until) =>
  `(${[from, daysAfter(until, -1)].map((date) => date.split('-').reverse().join('/')).join(' - ')})`;

/** An invoice as its customer reads it. `total` includes tax, and what credit paid. */
const asRead = ({ status, items, subtotal, tax }) => ({
  status,
  lines: items.map(({ description, amount }) => [description.replace(/ - \S+\.invalid/, ''), amount]),
  tax,
  total: Number((subtotal + tax).toFixed(2)),
});

/** One client's side of WHMCS: what staff and the cron can do to it, and what it holds. */
export function booksOf(sandbox, clientid) {
  const staff = (method, path, body) => sandbox.http[method](`/sandbox/whmcs/${path}`, body).then(ok);
  const rows = async (table) =>
    (await sandbox.state()).whmcs[table].filter((row) => (row.userid ?? row.clientid) === clientid);
  return {
    clientid,
    staff,
    rows,
    /** For this client alone, on `date` or on each day from `from` until it. */
    cron: (date, from) => staff('post', 'cron', { clientid, date, from }),
    editClient: (changes) => staff('patch', `clients/${clientid}`, changes),
    editCard: (changes) => staff('patch', 'pay-methods', { clientid, ...changes }),
    giveCredit: (amount) => staff('post', 'credits', { clientid, amount }),
    client: async () => (await rows('clients'))[0],
    invoices: async () => (await rows('invoices')).map(asRead),
    /** What the card was charged, without WHMCS 9's credit notes. */
    charges: async () =>
      (await rows('transactions'))
        .filter((row) => !row.billingnoteid)
        .map((row) => row.amountin - row.amountout),
  };
}

/** A sandbox and the production client, with no stack. */
export async function startWhmcs(dataDir) {
  const [port, secret] = [await freePort(), randomBytes(8).toString('hex')];
  const { close } = await startSandbox({
    port,
    smtpPort: await freePort(),
    pubsub: { port: await freePort(), keepAliveMs: 60_000 },
    dataDir,
    flow: 'none',
    profile: [],
    onError: console.error,
    credentials: {
      whmcsIdentifier: 'test',
      whmcsSecret: secret,
      sfPublicKey: generateKeyPairSync('ed25519').publicKey,
    },
  });
  const sandbox = sandboxClient(loopback(port));
  const whmcs = createWhmcs({
    url: `${loopback(port)}/includes/api.php`,
    identifier: 'test',
    secret,
    timeoutMs: 30_000,
    paymentMethod: 'stripe',
    customerNumberFieldId: 198,
  });
  /** The books of a new client with a card. */
  async function newClient(values) {
    const email = `${randomBytes(6).toString('hex')}@example.jp`;
    const { id } = ok(await sandbox.http.post('/sandbox/whmcs/clients', { email, ...values }));
    await sandbox.addCard(email);
    return booksOf(sandbox, id);
  }
  return { sandbox, whmcs, newClient, close };
}

/** One for a test file. Each test starts under the plain profile. */
export function useWhmcs() {
  const site = {};
  const dataDir = mkdtempSync(join(tmpdir(), 'kaitsu-whmcs-'));
  beforeAll(async () => Object.assign(site, await startWhmcs(dataDir)));
  beforeEach(() => site.sandbox.profile('plain'));
  afterAll(() => site.close?.().finally(() => rmSync(dataDir, { recursive: true })));
  return site;
}
