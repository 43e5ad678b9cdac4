// A customer's way from signup to a case reply, on a client that is generated from /openapi.json.
// With `npm start` running: `npm run example`.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import createClient from 'openapi-fetch';
import type { components, paths } from './generated/api.js';
import { addCard, approve, mailedCode } from './sandbox.ts';

type Schemas = components['schemas'];

const api = createClient<paths>({ baseUrl: process.env.API_URL ?? 'http://127.0.0.1:4000' });

/** A request's data. A repeat after `STILL_PROCESSING` joins the first request. */
async function send<T>(request: () => Promise<{ data?: T; error?: Schemas['Error'] }>): Promise<T> {
  const { data, error } = await request();
  if (data) return data;
  if (error?.code === 'STILL_PROCESSING') return send(request);
  throw new Error(JSON.stringify(error));
}

/** One key for each form, so that no repeat makes anything twice. */
const newKey = () => ({ 'Idempotency-Key': randomUUID() });

async function signUp(email: string): Promise<void> {
  await send(() => api.POST('/api/auth/get-started/send-code', { body: { email } }));
  const code = await mailedCode(email);
  const verdict = await send(() => api.POST('/api/auth/get-started/verify-code', { body: { email, code } }));
  if (!verdict.verified) throw new Error(verdict.error);

  const { user, session } = await send(() =>
    api.POST('/api/auth/get-started/complete-account', {
      body: {
        sessionToken: verdict.sessionToken,
        password: 'Correct-horse-1',
        firstName: '花子',
        lastName: '山田',
        phone: '090-1234-5678',
        address: { postcode: '100-0001', state: '東京都', city: '千代田区', address1: '千代田1-1' },
        acceptTerms: true,
      },
    }),
  );
  api.use({
    onRequest: ({ request }) => request.headers.set('Authorization', `Bearer ${session.accessToken}`),
  });
  console.log(`Signed up ${user.email}`);
}

async function orderEsim(eid: string): Promise<string> {
  const { plans } = await send(() => api.GET('/api/account/services/sim'));
  const skus = plans.slice(0, 1).map(({ sku }) => sku);
  const header = newKey();
  const { sfOrderId, status } = await send(() =>
    api.POST('/api/orders', {
      params: { header },
      body: { orderType: 'SIM', skus, configurations: { simType: 'eSIM', eid } },
    }),
  );
  console.log(`Order ${sfOrderId}: ${status}`);
  return sfOrderId;
}

async function followUntilActivated(sfOrderId: string): Promise<void> {
  const stream = await send(() =>
    api.GET('/api/orders/{sfOrderId}/events', { params: { path: { sfOrderId } }, parseAs: 'stream' }),
  );
  const events = stream?.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
  for await (const { data } of events ?? []) {
    const order: Schemas['Order'] = JSON.parse(data);
    console.log(`Order ${sfOrderId}: ${order.status}, ${order.activationStatus}`);
    if (order.activationStatus === 'Failed') throw new Error(order.errorMessage);
    if (order.activationStatus === 'Activated') return;
  }
  throw new Error('The stream ended early');
}

async function topUp(quotaMb: number): Promise<void> {
  const { subscriptions } = await send(() => api.GET('/api/subscriptions'));
  const id = subscriptions.find(({ type, isPlan }) => type === 'SIM' && isPlan)?.id;
  if (!id) throw new Error('There is no SIM plan');
  const header = newKey();
  const { operationId } = await send(() =>
    api.POST('/api/subscriptions/{id}/sim/top-up', { params: { path: { id }, header }, body: { quotaMb } }),
  );
  for (;;) {
    const { status, price, errorCode } = await send(() =>
      api.GET('/api/subscriptions/{id}/sim/operations/{operationId}', {
        params: { path: { id, operationId } },
      }),
    );
    if (status === 'failed') throw new Error(errorCode);
    if (status === 'completed') return console.log(`Topped up ${quotaMb} MB for ${price} yen`);
    await sleep(500);
  }
}

async function askAndReply(subject: string, description: string, reply: string): Promise<void> {
  const [caseKey, replyKey] = [newKey(), newKey()];
  const path = await send(() =>
    api.POST('/api/support/cases', { params: { header: caseKey }, body: { subject, description } }),
  );
  await send(() =>
    api.POST('/api/support/cases/{id}/comments', {
      params: { path, header: replyKey },
      body: { body: reply },
    }),
  );
  const { messages } = await send(() => api.GET('/api/support/cases/{id}/messages', { params: { path } }));
  for (const { from, body } of messages) console.log(`Case ${path.id}, ${from}: ${body}`);
}

/** A made-up EID, so that each run has a device of its own. Its last two digits are a check. */
function newEid(): string {
  const digits = `89049032${String(Date.now()).padStart(22, '0')}`;
  return digits + String(98n - (BigInt(`${digits}00`) % 97n)).padStart(2, '0');
}

const email = `example-${Date.now()}@example.jp`;
await signUp(email);
await addCard(email);
const sfOrderId = await orderEsim(newEid());
await Promise.all([followUntilActivated(sfOrderId), approve(sfOrderId)]);
await topUp(1024);
await askAndReply('請求書について', '今月の請求額を確認したいです。', '解決しました。');
