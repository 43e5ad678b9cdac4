import { execFileSync } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { isFree } from '../cli/stack/ports.ts';
import { devFolder, kaitsu } from './support/command.js';
import { newCustomer, placeOrder } from './support/customers.js';
import { httpClient, ok } from './support/http.js';
import { sandboxClient } from './support/sandbox.js';
import { until } from './support/until.js';

let folder;
const started = [];
const run = (...args) => started[started.push(kaitsu(...args)) - 1];

beforeAll(async () => (folder = await devFolder()));
afterAll(async () => {
  await Promise.all(started.map((command) => command.stop()));
  folder.remove();
});

test('names every missing or wrong setting at once', async () => {
  const api = run(['api'], { PORT: 'eighty', AUTH_SECRET: 'short' });
  expect(await api.ended).toBe(1);
  for (const name of ['PORT', 'AUTH_SECRET', 'DATABASE_URL', 'SF_LOGIN_URL', 'PAYLOAD_KEYS'])
    expect(api.output).toContain(`  ${name}: `);
});

test('a taken port gets a message that names its setting', async () => {
  const squatter = createServer().listen(folder.env.TEMPORAL_UI_PORT, '127.0.0.1');
  const dev = run(['dev'], folder.env);
  expect(await dev.ended.finally(() => squatter.close())).toBe(1);
  expect(dev.output).toContain('Set TEMPORAL_UI_PORT');
});

test("the sandbox runs alone, and hands over the providers' settings and no others", async () => {
  const own = await devFolder();
  const sandbox = run(['sandbox'], { ...own.env, SANDBOX_PROFILE: 'strict' });
  await sandbox.untilReady();
  const api = run(['api'], { NODE_ENV: 'production', ENV_FILE: join(own.env.DATA_DIR, 'providers.env') });

  expect(await api.ended).toBe(1);
  expect(api.output.match(/(?<=^ {2})\w+/gm).sort()).toEqual([
    'AUTH_SECRET',
    'DATABASE_URL',
    'ID_HASH_KEY',
    'PAYLOAD_KEYS',
    'REDIS_URL',
    'TEMPORAL_ADDRESS',
  ]);
  const { salesforce } = await sandboxClient(`http://127.0.0.1:${own.env.SANDBOX_PORT}`).state();
  expect(salesforce.Product2).not.toEqual([]);
  expect(await sandbox.stop().finally(own.remove)).toBe(0);
});

test('what was stored survives kill -9, and Ctrl-C leaves nothing behind', async () => {
  const { PORT, SANDBOX_PORT, DATA_DIR } = folder.env;
  const stack = {
    api: httpClient(`http://127.0.0.1:${PORT}`),
    sandbox: sandboxClient(`http://127.0.0.1:${SANDBOX_PORT}`),
    run() {},
  };
  const first = run(['dev'], folder.env);
  await first.untilReady();
  const customer = await newCustomer(stack);
  const { sfOrderId } = await placeOrder(stack, customer);
  await first.stop('SIGKILL');

  const services = run(['dev', '--services-only'], folder.env);
  await services.untilReady();
  const processes = ['api', 'worker'].map((name) => run([name], folder.written()));
  await Promise.all(processes.map((each) => each.untilReady()));
  await stack.sandbox.approve(sfOrderId);
  await until(
    async () => ok(await customer.api.get(`/api/orders/${sfOrderId}`)).activationStatus === 'Activated',
  );

  expect(await Promise.all(processes.map((each) => each.stop('SIGTERM')))).toEqual([0, 0]);
  expect(await services.stop()).toBe(0);
  const ports = Object.entries(folder.env).filter(([name]) => name.endsWith('PORT'));
  for (const [name, port] of ports) expect([name, await isFree(Number(port))]).toEqual([name, true]);
  expect(execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' })).not.toContain(DATA_DIR);
}, 240_000);
