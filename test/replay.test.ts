import { readdirSync, readFileSync } from 'node:fs';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { encryption } from '../cli/settings/schema.ts';
import { dataConverter, EncryptionCodec } from '../temporal/codec.ts';
import { workflowBundle } from '../temporal/worker.ts';
import * as workflows from '../workflows/index.ts';
import { HISTORIES_FOLDER, HISTORIES_KEY } from './chaos/histories.js';

const files = readdirSync(HISTORIES_FOLDER);
const read = (file) => JSON.parse(readFileSync(`${HISTORIES_FOLDER}/${file}`, 'utf8'));

Runtime.install({ logger: new DefaultLogger('ERROR', () => undefined) });

async function replayErrors(histories) {
  const codec = new EncryptionCodec(encryption.parse({ PAYLOAD_KEYS: HISTORIES_KEY }).PAYLOAD_KEYS);
  const errors = [];
  for await (const { error } of Worker.runReplayHistories(
    { workflowBundle: workflowBundle(), dataConverter: dataConverter(codec) },
    histories,
  )) {
    errors.push(error?.message);
  }
  return errors;
}

test('every workflow has a recorded history', () => {
  const recorded = new Set(files.map((file) => file.split('.').at(-2)));
  expect(Object.keys(workflows).filter((type) => !recorded.has(type))).toEqual([]);
});

test('every open run has a stage', () => {
  const waiting = files.filter((file) => file.includes('.waiting.'));
  expect(waiting.filter((file) => !JSON.stringify(read(file)).includes('"Stage"'))).toEqual([]);
});

test('every recorded history replays against the production bundle, and one with a step changed does not', async () => {
  const changed = JSON.parse(
    JSON.stringify(read('vpn-order.done.orderFulfilment.json')).replaceAll('"addOrder"', '"otherStep"'),
  );
  const errors = await replayErrors([...files.map(read), changed]);
  expect(errors.pop()).toMatch(/nondeterminism/i);
  expect(files.map((file, index) => errors[index] && `${file}: ${errors[index]}`).filter(Boolean)).toEqual(
    [],
  );
  expect(errors).toHaveLength(files.length);
});
