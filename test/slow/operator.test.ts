import { devFolder, kaitsu } from '../support/command.js';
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
