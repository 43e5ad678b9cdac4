import { once, setMaxListeners } from 'node:events';
import { createServer } from 'node:http';
import express, { type Express } from 'express';
import { consoleRoutes } from './console/routes.ts';
import { FaultBoard } from './faults/board.ts';
import { createGateway } from './faults/gateway.ts';
import { faultRoutes } from './faults/routes.ts';
import { Carrier } from './freebit/carrier.ts';
import { FREEBIT_OPERATIONS, freebitRoutes } from './freebit/routes.ts';
import { CallerError, readBody, replyToErrors } from './http.ts';
import { mailRoutes, openInbox, startRelay, type Inbox } from './mail.ts';
import type { SandboxOptions } from './options.ts';
import { Profile, profileRoutes } from './profile.ts';
import { Bus } from './pubsub/bus.ts';
import { startPubSub } from './pubsub/server.ts';
import { pubSubStaffRoutes } from './pubsub/staff.ts';
import { attachFlow } from './salesforce/flow.ts';
import { SALESFORCE_OPERATIONS } from './salesforce/operations.ts';
import { Org } from './salesforce/org.ts';
import { salesforceRoutes } from './salesforce/routes.ts';
import { seedOrg } from './salesforce/seed.ts';
import { Sessions } from './salesforce/sessions.ts';
import { salesforceStaffRoutes } from './salesforce/staff.ts';
import { Store } from './store.ts';
import { booksState, openBooks } from './whmcs/books.ts';
import { WHMCS_OPERATIONS, whmcsRoutes } from './whmcs/routes.ts';
import { whmcsStaffRoutes } from './whmcs/staff/index.ts';

export type { SandboxOptions } from './options.ts';
export { profileText } from './profile.ts';
export { PRICEBOOK_ID } from './salesforce/seed.ts';
export { PAYMENT_METHOD } from './whmcs/books.ts';

function openSalesforce(store: Store, profile: Profile, closing: AbortSignal, options: SandboxOptions) {
  const org = new Org(store, profile);
  seedOrg(org);
  const bus = new Bus(org);
  attachFlow(org, closing, options);
  return { org, bus, sessions: new Sessions(options.credentials) };
}

function createApp(
  store: Store,
  profile: Profile,
  { org, bus, sessions }: ReturnType<typeof openSalesforce>,
  inbox: Inbox,
  board: FaultBoard,
  closing: AbortSignal,
  options: SandboxOptions,
): { app: Express; state: () => object } {
  const { credentials } = options;
  const gateway = createGateway(board, closing);
  const books = openBooks(store, profile, inbox);
  const carrier = new Carrier(store, options.lineDelayMs, () => profile.has('freebit-user-management'));
  const state = () => ({
    salesforce: org.state(),
    whmcs: booksState(books),
    freebit: { lines: carrier.all() },
  });

  const app = express()
    .disable('etag')
    .disable('x-powered-by')
    .use(readBody)
    .use(salesforceRoutes(org, sessions, gateway), whmcsRoutes(books, credentials, gateway))
    .use(freebitRoutes(carrier, credentials, gateway), mailRoutes(inbox))
    .use(salesforceStaffRoutes(org), pubSubStaffRoutes(bus, sessions))
    .use(whmcsStaffRoutes(books), faultRoutes(board), profileRoutes(profile))
    .get('/sandbox/state', (_request, response) => void response.json(state()))
    .use(consoleRoutes({ org, books, inbox, board, profile }, options))
    .use(({ method, path }) => {
      throw new CallerError(`The sandbox has no route ${method} ${path}`, 404);
    })
    .use(replyToErrors(options.onError));
  return { app, state };
}

interface Sandbox {
  /** What `GET /sandbox/state` gives, without the cost of JSON. */
  state: () => object;
  close: () => Promise<void>;
}

/** Starts the simulators of Salesforce, WHMCS, Freebit and a mail relay, on loopback. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  // Clients drop idle connections first, so that no write is lost to a connection that is just closing.
  const server = createServer({ keepAliveTimeout: 120_000 });
  const board = new FaultBoard({
    salesforce: SALESFORCE_OPERATIONS,
    whmcs: WHMCS_OPERATIONS,
    freebit: FREEBIT_OPERATIONS,
    mail: ['send'],
  });
  let store: Store | undefined;
  let relayClosed: Promise<unknown> | undefined;

  async function close(): Promise<void> {
    closing.abort();
    const serverClosed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await Promise.all([serverClosed, relayClosed]);
    store?.close();
  }

  try {
    // The port comes first, so that a second start fails before it rewrites the first one's journal.
    await once(server.listen(options.port, '127.0.0.1'), 'listening');
    store = new Store(options.dataDir);
    const profile = new Profile(options.profile);
    const inbox = openInbox(store);
    const salesforce = openSalesforce(store, profile, closing.signal, options);
    const { app, state } = createApp(store, profile, salesforce, inbox, board, closing.signal, options);
    server.on('request', app);
    await startPubSub(salesforce.bus, salesforce.sessions, closing.signal, options.pubsub);
    relayClosed = (await startRelay(inbox, board, closing.signal, options)).closed;
    return { state, close };
  } catch (error) {
    await close();
    throw error;
  }
}
