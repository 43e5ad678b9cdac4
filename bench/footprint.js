import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { longSalesforceId } from '../dist/domain/ids.js';
import { orderRunOptions } from '../dist/workflows/orders/options.js';
import { devFolder, kaitsu } from '../test/support/command.js';
import { until } from '../test/support/until.js';
import { many, memoryOf, report, timed } from './tools.js';

export async function waiting(stack) {
  let started = 0;
  async function memoryWith(count) {
    const startOne = () =>
      stack.temporal.workflow.start(
        'orderFulfilment',
        orderRunOptions(longSalesforceId(`801${String(started++).padStart(12, '0')}`)),
      );
    await many(count - started, startOne);
    await until(
      async () => (await stack.temporal.workflow.count('Stage = "awaiting-approval"')).count >= count,
      600_000,
    );
    await sleep(5000);
    return memoryOf(stack.worker);
  }
  const few = await memoryWith(500);
  const lots = await memoryWith(5000);
  const calls = (await stack.sandbox.calls()).length;
  report(`Worker memory with 5,000 orders waiting, against 500 (${calls} provider calls)`, lots, few, 'MiB', {
    atMost: 1.3,
  });
}

export async function start() {
  const folder = await devFolder();
  async function once() {
    const dev = kaitsu(['dev'], folder.env);
    const ms = await timed(() => dev.untilReady());
    await dev.stop();
    return ms / 1000;
  }
  const first = await once();
  const second = await once();
  const check = (await timed(() => execFileSync('npm', ['run', 'prestart']))) / 1000;
  folder.remove();
  report('`npm start` to `ready`, second time, against the first', check + second, check + first, 's');
}
