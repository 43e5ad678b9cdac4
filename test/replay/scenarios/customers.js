// Codes, signups, and a customer's own requests.
import { randomUUID } from 'node:crypto';
import { enterCode, otherCode, seedUser, withCookies } from '../../support/access.js';
import {
  completeAccount,
  DETAILS,
  GET_STARTED,
  mailedCode,
  newPerson,
  PASSWORD,
  placeOrder,
  verifyEmail,
  VPN_CART,
} from '../../support/customers.js';
import { ok } from '../../support/http.js';
import { seedCustomer } from '../../support/seed.js';
import { salesforce, SLOWLY, UNTIL_CLEARED, whmcs } from '../faults.js';
import { lengthen, reaches, reset, runOf, startFor, untilCalled } from '../runs.js';

const OSAKA = { address1: '梅田1-1', city: '大阪市', state: '大阪府', postcode: '530-0001' };

const guess = (person, code) => person.api.post(`${GET_STARTED}/verify-code`, { email: person.email, code });
const order = ({ api }) => api.post('/api/orders', VPN_CART, { 'idempotency-key': 'once' });
const move = ({ api }) => api.patch('/api/me/address', OSAKA);
const createAccount = (stack, { email }, fields) =>
  stack.sandbox.create('Account', { LastName: '山田', PersonEmail: email, ...fields });

/** A customer's request that meets a fault, and how its run ends. */
const request = (send, type, fault, status) => async (stack, keep) => {
  const person = await seedCustomer(stack);
  await person.fault(fault);
  await send(person);
  await keep(await runOf(stack, person, type), status);
};

/** The same, cancelled while a call is on its way. */
const cancelledRequest = (send, type, fault, status) => async (stack, keep) => {
  const person = await seedCustomer(stack);
  await person.fault(fault);
  const answered = send(person);
  const run = await runOf(stack, person, type);
  await untilCalled(person, fault.operation);
  await run.handle.cancel();
  await answered;
  await keep(run, status);
};

const lookUpFails = (fault) => async (stack, keep) => {
  const person = newPerson(stack);
  await person.fault(fault);
  await verifyEmail(person);
  await keep(await runOf(stack, person, 'verification'), 'COMPLETED');
};

const signUp = (status, arrange) => async (stack, keep) => {
  const person = newPerson(stack);
  const { sessionToken } = await verifyEmail(person);
  await completeAccount(person, sessionToken, await arrange(stack, person));
  await keep(await runOf(stack, person, 'signup'), status);
};

export const shared = {
  'code-look-up-misconfigured': lookUpFails(whmcs(undefined, '403')),
  'code-look-up-refused': lookUpFails(salesforce('query Account', 'refuse')),
  'code-look-up-stalls': lookUpFails(whmcs(undefined, 'stall', { times: 2 })),

  async 'code-with-two-accounts'(stack, keep) {
    const person = newPerson(stack);
    await createAccount(stack, person);
    await createAccount(stack, person);
    const { sessionToken } = await verifyEmail(person);
    await keep(await runOf(stack, person, 'verification'), 'COMPLETED');
    await completeAccount(person, sessionToken);
    await keep(await runOf(stack, person, 'signup'), 'FAILED', 'ACCOUNT_CONFLICT');
  },

  async 'codes-continued'(stack, keep) {
    const person = newPerson(stack);
    await guess(person, otherCode(await mailedCode(person)));
    const run = await runOf(stack, person, 'verification');
    await lengthen(run);
    ok(await enterCode(person));
    await keep(run, 'running');
  },

  async 'codes-cancelled'(stack, keep) {
    const person = newPerson(stack);
    await mailedCode(person);
    const run = await runOf(stack, person, 'verification');
    await run.handle.cancel();
    await keep(run, 'CANCELLED');
  },

  async 'handoff-cancelled'(stack, keep) {
    const person = await seedUser(stack);
    const browser = withCookies(person.api);
    ok(await enterCode(person, browser));
    await browser.post(`${GET_STARTED}/login`, { password: 'Wrong-horse-1' });
    const run = await runOf(stack, person, 'loginHandoff');
    await keep(run, 'running');
    await run.handle.cancel();
    await keep(run, 'CANCELLED');
  },

  'signup-with-unknown-number': signUp('FAILED', () => ({ sfNumber: 'AST-9999999' })),
  'signup-with-foreign-number': signUp('COMPLETED', async (stack) => {
    const other = newPerson(stack);
    await createAccount(stack, other, { Customer_Number__c: 'AST-7654321' });
    return { sfNumber: 'AST-7654321' };
  }),
  'signup-misconfigured': signUp(
    'FAILED',
    async (_, person) => void (await person.fault(whmcs('AddClient', '403'))),
  ),

  'place-order-misconfigured': request(order, 'placeOrder', whmcs('GetPayMethods', '403'), 'FAILED'),
  'place-order-in-outage': request(
    order,
    'placeOrder',
    whmcs('GetPayMethods', '5xx-page', UNTIL_CLEARED),
    'FAILED',
  ),
  'place-order-cancelled-early': cancelledRequest(
    order,
    'placeOrder',
    whmcs('GetPayMethods', 'stall'),
    'CANCELLED',
  ),
  'place-order-cancelled-late': cancelledRequest(
    order,
    'placeOrder',
    salesforce('composite', 'stall'),
    'COMPLETED',
  ),

  async 'place-order-reset'(stack, keep) {
    const person = await seedCustomer(stack);
    await placeOrder(stack, person, VPN_CART);
    const run = await runOf(stack, person, 'placeOrder');
    await reaches(run, 'COMPLETED');
    await reset(stack, run, 'createOrder');
    await keep(run, 'COMPLETED');
  },

  'address-refused': request(move, 'changeAddress', whmcs('UpdateClient', 'refuse'), 'FAILED'),
  'address-cancelled': cancelledRequest(
    move,
    'changeAddress',
    whmcs('UpdateClient', 'slow', SLOWLY),
    'COMPLETED',
  ),

  async 'address-unchanged'(stack, keep) {
    const { whmcsClientId, sfAccountId, userId, ...person } = await seedCustomer(stack);
    const change = { customer: { whmcsClientId, sfAccountId, userId }, address: { ...OSAKA, country: 'JP' } };
    await reaches(
      await startFor(stack, person, 'changeAddress', [{ ...change, requestId: 'first' }]),
      'COMPLETED',
    );
    await keep(
      await startFor(stack, person, 'changeAddress', [{ ...change, requestId: 'again' }]),
      'COMPLETED',
    );
  },

  async 'guest-with-two-accounts'(stack, keep) {
    const person = newPerson(stack);
    await createAccount(stack, person);
    await createAccount(stack, person);
    await person.api.post(`${GET_STARTED}/guest-eligibility`, { ...DETAILS, email: person.email });
    await keep(await runOf(stack, person, 'guestEligibility'), 'COMPLETED');
  },

  async 'migration-without-customer-number'(stack, keep) {
    const person = newPerson(stack);
    ok(await stack.sandbox.http.post('/sandbox/whmcs/clients', { email: person.email }));
    await stack.sandbox.edit('Account', await createAccount(stack, person), { Customer_Number__c: null });
    const { sessionToken } = await verifyEmail(person);
    await person.api.post(`${GET_STARTED}/migrate-whmcs-account`, {
      ...DETAILS,
      sessionToken,
      password: PASSWORD,
    });
    await keep(await runOf(stack, person, 'migration'), 'COMPLETED');
  },
};

export const clock = {
  async 'signup-undo-put-off'(stack, keep) {
    const person = newPerson(stack);
    const { db } = stack;
    const request = {
      applicant: {
        ...DETAILS,
        address: { ...OSAKA, country: 'JP' },
        phone: '+81.9012345678',
        email: person.email,
      },
      emailHash: person.requestId,
      credentialId: randomUUID(),
    };
    await db.$executeRaw`CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END'`;
    await db.$executeRaw`CREATE TRIGGER refuse BEFORE DELETE ON users EXECUTE FUNCTION refuse()`;
    const run = await startFor(stack, person, 'signup', [request]);
    await stack.clock.sleep('3m');
    await db.$executeRaw`DROP FUNCTION refuse CASCADE`;
    await stack.clock.sleep('3m');
    await keep(run, 'FAILED', 'SESSION_EXPIRED');
  },

  async 'codes-expire'(stack, keep) {
    const { email } = newPerson(stack);
    const workflow = { workflowId: `codes-${email}`, taskQueue: 'kaitsu', args: [email] };
    await stack.temporal.workflow.signalWithStart('signInCodes', {
      ...workflow,
      signal: 'sendCode',
      signalArgs: ['first'],
    });
    const run = stack.run(workflow.workflowId);
    await reaches(run, 'running');
    await stack.clock.sleep('11m');
    await keep(run, 'COMPLETED');
  },

  async 'handoff-expires'(stack, keep) {
    const person = await seedCustomer(stack);
    const run = await startFor(stack, person, 'loginHandoff', [{ userId: person.userId, emailHash: 'hash' }]);
    await reaches(run, 'running');
    await stack.clock.sleep('6m');
    await keep(run, 'COMPLETED');
  },

  async 'support-case-outlasts-patience'(stack, keep) {
    const person = await seedCustomer(stack);
    await person.fault(salesforce('query Case', '5xx-page', UNTIL_CLEARED));
    const newCase = {
      accountId: person.sfAccountId,
      origin: 'Portal Automation',
      subject: 'Check',
      description: 'Check',
    };
    const run = await startFor(stack, person, 'askStaff', [{ requestId: 'once', newCase }]);
    await stack.clock.sleep('15m');
    await keep(run, 'FAILED');
  },
};
