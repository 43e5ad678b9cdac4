import { createHmac, randomBytes, randomInt, randomUUID } from 'node:crypto';
import { ok, settled } from './http.js';
import { until } from './until.js';

export const GET_STARTED = '/api/auth/get-started';
export const PASSWORD = 'Correct-horse-1';

export const DETAILS = {
  firstName: '花子',
  lastName: '山田',
  phone: '090-1234-5678',
  address: {
    address1: '千代田1-1',
    address2: 'サンタワー101',
    city: '千代田区',
    state: '東京都',
    postcode: '100-0001',
  },
  acceptTerms: true,
};

export function newEid() {
  const body = `89049032${Array.from({ length: 22 }, () => randomInt(10)).join('')}`;
  return body + String(98n - (BigInt(`${body}00`) % 97n)).padStart(2, '0');
}

/**
 * Someone who has not signed up. All their requests carry one `requestId`, which follows their workflows to the
 * providers, so `fault` and `calls` concern them alone and tests can run side by side.
 */
export function newPerson(stack) {
  const requestId = `person-${randomBytes(6).toString('hex')}`;
  const person = {
    requestId,
    email: `${randomBytes(6).toString('hex')}@example.jp`,
    eid: newEid(),
    api: stack.api.with({ 'x-request-id': requestId }),
    fault: (fault) => stack.sandbox.fault({ ...fault, requestId }),
    clearFaults: () => stack.sandbox.clearFaults(requestId),
    calls: () => stack.sandbox.calls(requestId),
    holdings: () => stack.sandbox.holdings(person),
    mail: () => stack.sandbox.mail(person.email),
  };
  return person;
}

/** Does `ask`, and returns the code in the mail that follows. */
export async function mailedCode(
  person,
  ask = () => person.api.post(`${GET_STARTED}/send-code`, { email: person.email }),
) {
  const codes = async () => (await person.mail()).filter(({ subject }) => /code/i.test(subject));
  const earlier = (await codes()).length;
  ok(await ask());
  return /\d{6}/.exec((await until(async () => (await codes())[earlier])).text)[0];
}

export async function verifyEmail(person) {
  const code = await mailedCode(person);
  // On a busy machine a look-up can miss its deadline, which leaves the code usable.
  const verify = () => person.api.post(`${GET_STARTED}/verify-code`, { email: person.email, code });
  return ok(await until(() => verify().then((reply) => reply.status !== 503 && reply)));
}

export const completeAccount = (person, sessionToken, details = {}) =>
  settled(() =>
    person.api.post(`${GET_STARTED}/complete-account`, {
      sessionToken,
      password: PASSWORD,
      ...DETAILS,
      ...details,
    }),
  );

/** A signed-in customer with a card. */
export async function newCustomer(stack, details) {
  const person = newPerson(stack);
  const { user, session } = ok(
    await completeAccount(person, (await verifyEmail(person)).sessionToken, details),
  );
  await stack.sandbox.addCard(person.email);
  return Object.assign(person, {
    user,
    api: person.api.with({ authorization: `Bearer ${session.accessToken}` }),
  });
}

export const esimCart = ({ eid }) => ({
  orderType: 'SIM',
  skus: ['SIM-DATA-VOICE-50GB'],
  configurations: { simType: 'eSIM', eid },
});

export const VPN_CART = { orderType: 'VPN', skus: ['VPN-REMOTE-ACCESS-USA-SF'] };

/** Returns the Order's id and its run. */
export async function placeOrder(stack, customer, cart = esimCart(customer)) {
  const key = { 'idempotency-key': randomUUID() };
  const { sfOrderId } = ok(await settled(() => customer.api.post('/api/orders', cart, key)));
  return { sfOrderId, run: stack.run(`order-${sfOrderId}`) };
}

/** The signed call, as Salesforce makes it. `changes` spoils a part of it. */
export function sendApproval(stack, orderId, changes = {}, api = stack.api) {
  const {
    timestamp = new Date().toISOString(),
    nonce = randomUUID(),
    secret = stack.env.SF_WEBHOOK_SECRET,
  } = changes;
  const body = JSON.stringify({ orderId, timestamp, nonce });
  const signature = createHmac('sha256', secret).update(body).digest('hex');
  const headers = {
    'x-sf-signature': signature,
    'x-sf-timestamp': timestamp,
    'x-sf-nonce': nonce,
    ...changes.headers,
  };
  return api.post(`/api/orders/${changes.pathId ?? orderId}/fulfill`, body, headers);
}
