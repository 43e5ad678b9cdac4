import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { CommandError } from '../command-error.ts';
import { anyReply, jsonClient, until } from '../demo-portal.ts';
import { loopback } from '../stack/environment.ts';
import { withStack, type Stack } from '../stack/index.ts';

type Call = ReturnType<typeof jsonClient>;

const ESIM_ORDER = {
  orderType: 'SIM',
  skus: ['SIM-DATA-VOICE-50GB'],
  configurations: { simType: 'eSIM', eid: '89001012012341234012345678901224' },
};

const IN_AICHI = { address1: '栄３ー１ー１', city: '名古屋市中区', state: 'Aichi', postcode: '〒460-0008' };
const IN_TOKYO = { address1: '千代田１ー１', city: '千代田区', state: '東京都', postcode: '1000001' };

const orderReply = z.object({ activationStatus: z.string(), errorCode: z.string().optional() });
const records = z.array(z.record(z.string(), z.unknown()));
const stateReply = z.object({
  salesforce: z.object({ Account: records }),
  whmcs: z.object({ clients: records, orders: records, invoices: records }),
});

const say = (step: string): void => console.log(`  - ${step}`);

export function run({ exit = false }: { exit?: boolean }): Promise<void> {
  return withStack({ servicesOnly: false }, async (stack) => {
    const finished = await Promise.race([tour(stack).then(() => true), stack.ended]);
    if (!finished) throw new CommandError('The demo was stopped.');
    if (exit) return;
    console.log('\nKaitsu is ready, and stays up for you to look around. Ctrl-C stops it.');
    await stack.ended;
  });
}

async function tour({ settings, env }: Stack): Promise<void> {
  const apiUrl = loopback(settings.PORT);
  const sandbox = jsonClient(loopback(settings.SANDBOX_PORT));
  const workflows = `${loopback(settings.TEMPORAL_UI_PORT)}/namespaces/${env.TEMPORAL_NAMESPACE ?? ''}/workflows`;

  console.log('\n1. A customer in Aichi signs up');
  const first = await signUp(apiUrl, sandbox, IN_AICHI);
  await expectAichi(sandbox, first.email);
  say(`See the runs: ${workflows}`);

  console.log('\n2. They order an eSIM, and staff approve it');
  const activated = await orderAndApprove(first.api, sandbox, 'Activated');
  await expectBilling(sandbox, first.email, 'Active', 'Paid');
  say(`The line is live. See the run: ${workflows}/order-${activated}`);

  console.log('\n3. Another customer orders one, and Freebit refuses');
  const second = await signUp(apiUrl, sandbox, IN_TOKYO);
  await sandbox('POST', '/sandbox/faults', anyReply, {
    provider: 'freebit',
    operation: '/mvno/esim/addAcnt/',
    fault: 'refuse',
    times: 1,
  });
  const refused = await orderAndApprove(second.api, sandbox, 'Failed');
  await expectBilling(sandbox, second.email, 'Cancelled', 'Cancelled');
  say(
    `The run waits for an operator. Send it the signal "retry" to see it activate: ${workflows}/order-${refused}`,
  );
}

async function signUp(apiUrl: string, sandbox: Call, address: object): Promise<{ email: string; api: Call }> {
  const api = jsonClient(apiUrl);
  const email = `demo-${randomBytes(3).toString('hex')}@example.jp`;
  await api('POST', '/api/auth/get-started/send-code', anyReply, { email });
  const inbox = (): Promise<{ text: string }[]> =>
    sandbox('GET', `/sandbox/mail?to=${email}`, z.array(z.object({ text: z.string() })));
  const code = await until('the code', async () => /\d{6}/.exec((await inbox())[0]?.text ?? '')?.[0]);
  say(`A code is mailed to ${email}`);

  const { sessionToken } = await api(
    'POST',
    '/api/auth/get-started/verify-code',
    z.object({ sessionToken: z.string() }),
    { email, code },
  );
  const { session } = await api(
    'POST',
    '/api/auth/get-started/complete-account',
    z.object({ session: z.object({ accessToken: z.string() }) }),
    {
      sessionToken,
      password: `Demo1-${randomBytes(9).toString('hex')}`,
      firstName: '花子',
      lastName: '山田',
      phone: '090-1234-5678',
      address,
      acceptTerms: true,
    },
  );
  say('Signed in, with a Salesforce Account, a WHMCS client and a portal user');
  await sandbox('POST', '/sandbox/whmcs/pay-methods', anyReply, { email });
  say('A card is added in WHMCS');
  return { email, api: jsonClient(apiUrl, session.accessToken) };
}

/** The wording is the org's, and one with no prefectures has it before the city. */
async function expectAichi(sandbox: Call, email: string): Promise<void> {
  const { Account } = (await sandbox('GET', '/sandbox/state', stateReply)).salesforce;
  const account = Account.find(({ PersonEmail }) => PersonEmail === email);
  const place = String(account?.BillingState ?? account?.BillingCity);
  say(`The Account says ${place}`);
  if (!/^(Aichi|愛知県)/.test(place)) throw new CommandError('The Account should have said Aichi.');
}

async function orderAndApprove(api: Call, sandbox: Call, expected: string): Promise<string> {
  const { sfOrderId } = await api('POST', '/api/orders', z.object({ sfOrderId: z.string() }), ESIM_ORDER);
  say(`Order ${sfOrderId} is Pending Review`);
  await sandbox('PATCH', `/sandbox/salesforce/Order/${sfOrderId}`, anyReply, { Status: 'Approved' });
  say('Staff approve it in Salesforce, whose Flow tells Kaitsu');
  const { activationStatus, errorCode } = await until('the order to end', async () => {
    const order = await api('GET', `/api/orders/${sfOrderId}`, orderReply);
    return ['Activated', 'Failed'].includes(order.activationStatus) && order;
  });
  say(`Salesforce shows ${activationStatus}${errorCode ? `, with ${errorCode}` : ''}`);
  if (activationStatus !== expected) throw new CommandError(`The order should have been ${expected}.`);
  return sfOrderId;
}

async function expectBilling(
  sandbox: Call,
  email: string,
  orderStatus: string,
  invoiceStatus: string,
): Promise<void> {
  const { clients, orders, invoices } = (await sandbox('GET', '/sandbox/state', stateReply)).whmcs;
  const clientId = String(clients.find((client) => client.email === email)?.id);
  const statuses = (list: typeof orders): string =>
    list
      .filter(({ userid }) => String(userid) === clientId)
      .map(({ status }) => status)
      .join();
  say(`WHMCS holds one order (${statuses(orders)}) and one invoice (${statuses(invoices)})`);
  if (statuses(orders) !== orderStatus || statuses(invoices) !== invoiceStatus) {
    throw new CommandError(`The order should have been ${orderStatus}, and the invoice ${invoiceStatus}.`);
  }
}
