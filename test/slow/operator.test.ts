import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { startCodecServer } from '../../dist/cli/commands/codec-server.js';
import { close } from '../../dist/cli/lifecycle.js';
import { codecServer } from '../../dist/cli/settings/schema.js';
import { devFolder, kaitsu } from '../support/command.js';
import { freePort } from '../support/ports.js';
import { sandboxClient } from '../support/sandbox.js';
import { until } from '../support/until.js';
import { launchChromium } from './chromium.js';

let folder, demo, browser;

beforeAll(async () => {
  folder = await devFolder();
  demo = kaitsu(['demo'], folder.env);
  browser = await launchChromium();
  await demo.untilReady();
}, 180_000);

afterAll(async () => {
  await browser?.close();
  await demo.stop();
  folder.remove();
});

test("an operator finds the demo's refused order in Web UI, reads why, and retries it", async () => {
  const sandbox = sandboxClient(`http://127.0.0.1:${folder.env.SANDBOX_PORT}`);
  const refused = (await sandbox.state()).salesforce.Order.find(
    (order) => order.Activation_Status__c === 'Failed',
  );
  const page = await browser.newPage({ viewport: { width: 1560, height: 1260 } });
  const query = encodeURIComponent('Stage="needs-operator"');
  await page.goto(
    `http://127.0.0.1:${folder.env.TEMPORAL_UI_PORT}/namespaces/default/workflows?query=${query}`,
  );

  const found = page.getByRole('link', { name: /^order-801/ });
  await found.waitFor();
  expect((await found.allInnerTexts()).map((text) => text.trim())).toEqual([`order-${refused.Id}`]);
  await found.click();

  await page.getByText('Activate the line at Freebit').waitFor();
  await page.getByText('Record the attempt as undone').waitFor();
  await page.getByRole('tab', { name: 'User Metadata' }).click();
  const details = page.frameLocator('iframe[src*="FREEBIT_REFUSED"]').locator('body');
  await details.getByText('send the signal').waitFor();
  expect(await details.innerText()).toContain('result 356');

  await page.getByRole('button', { name: 'More Actions' }).click();
  await page.getByRole('menuitem', { name: 'Send a Signal' }).click();
  const dialog = page.getByRole('dialog', { name: 'Send a Signal' });
  await dialog.getByRole('button', { name: 'Select a signal' }).click();
  await page.getByRole('option', { name: /^retry/ }).click();
  await dialog.getByRole('button', { name: 'Submit' }).click();

  const orderNow = async () => (await sandbox.state()).salesforce.Order.find(({ Id }) => Id === refused.Id);
  await until(async () => (await orderNow()).Activation_Status__c === 'Activated');
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await page.getByText('Mark the Order Activated').waitFor();
  await page.getByText('Completed', { exact: true }).first().waitFor();
  // The README's picture: SCREENSHOT=docs/operator.png npm run test:slow -- operator
  if (process.env.SCREENSHOT) {
    await page.getByRole('button', { name: 'Descending' }).click();
    await page.getByText('Mail the eSIM notice').waitFor();
    await page.screenshot({ path: process.env.SCREENSHOT });
  }
}, 180_000);

/** Web UI sends its tokens only to an HTTPS address. */
async function behindTls(port) {
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=127.0.0.1'.split(' ');
  const pem = execFileSync('openssl', request, { stdio: 'pipe' });
  const proxy = createServer({ key: pem, cert: pem }, (socket) =>
    pipeline(socket, connect(port, '127.0.0.1'), socket, () => undefined),
  );
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
  return `https://127.0.0.1:${proxy.address().port}`;
}

test("an operator who has signed in to Web UI reads history through production's codec server", async () => {
  const webUi = `http://127.0.0.1:${folder.env.TEMPORAL_UI_PORT}`;
  const settings = codecServer.parse({
    NODE_ENV: 'production',
    PAYLOAD_KEYS: folder.written().PAYLOAD_KEYS,
    CODEC_PORT: String(await freePort()),
    CODEC_ORIGINS: webUi,
    CODEC_TOKEN: randomBytes(32).toString('hex'),
  });
  const server = await startCodecServer(settings);
  // What Web UI keeps in the browser after a sign-in, and from its codec settings.
  const kept = {
    AuthUser: { accessToken: settings.CODEC_TOKEN, idToken: 'id-token' },
    endpoint: await behindTls(settings.CODEC_PORT),
    passAccessToken: true,
    overrideRemoteCodecConfiguration: true,
  };
  const localStorage = Object.entries(kept).map(([name, value]) => ({ name, value: JSON.stringify(value) }));
  const page = await browser.newPage({
    ignoreHTTPSErrors: true,
    storageState: { cookies: [], origins: [{ origin: webUi, localStorage }] },
  });
  // The development server's Web UI has no sign-in, and would forget the user. `page.route` would skip the preflight.
  await page.addInitScript(`{
    const send = fetch;
    window.fetch = async (...request) => {
      const reply = await send(...request);
      if (!reply.url.includes('/api/v1/settings')) return reply;
      const served = await reply.json();
      return Response.json({ ...served, Auth: { ...served.Auth, Enabled: true } });
    };
  }`);
  const extras = new Set();
  server.on('request', ({ method, headers }) =>
    extras.add(`${method} ${headers['authorization-extras'] ?? ''}`),
  );
  try {
    const { Order } = (await sandboxClient(`http://127.0.0.1:${folder.env.SANDBOX_PORT}`).state()).salesforce;
    await page.goto(`${webUi}/namespaces/default/workflows/order-${Order[0].Id}`);
    await page.getByText('Mark the Order Activated').waitFor();
    expect([...extras]).toEqual(['OPTIONS ', 'POST id-token']);
  } finally {
    await page.close();
    await close(server, 0);
  }
}, 180_000);
