import { DefaultLogger, Runtime } from '@temporalio/worker';
import { workflowBundle } from '../dist/temporal/worker.js';
import * as workflows from '../dist/workflows/index.js';
import { historyFiles, partsOf, readHistory } from './replay/histories.js';
import { replayErrors } from './replay/replayer.js';

const files = historyFiles();

Runtime.install({ logger: new DefaultLogger('ERROR', () => undefined) });

test('every workflow has a recorded history', () => {
  const recorded = new Set(files.map((file) => partsOf(file).type));
  expect(Object.keys(workflows).filter((type) => !recorded.has(type))).toEqual([]);
});

test('every open run has a stage', () => {
  const waiting = files.filter((file) => partsOf(file).state.startsWith('waiting'));
  expect(waiting.filter((file) => !JSON.stringify(readHistory(file)).includes('"Stage"'))).toEqual([]);
});

test('every recorded history replays against the production bundle, and one with a step changed does not', async () => {
  const changed = JSON.parse(
    JSON.stringify(readHistory('vpn-order.done.orderFulfilment.json')).replaceAll(
      '"addOrder"',
      '"otherStep"',
    ),
  );
  const errors = await replayErrors({ workflowBundle: workflowBundle() }, [
    ...files.map(readHistory),
    changed,
  ]);
  expect(errors.pop()).toMatch(/nondeterminism/i);
  expect(files.map((file, index) => errors[index] && `${file}: ${errors[index]}`).filter(Boolean)).toEqual(
    [],
  );
  expect(errors).toHaveLength(files.length);
}, 300_000);
