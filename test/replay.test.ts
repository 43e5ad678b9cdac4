import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as workflows from '../dist/workflows/index.js';
import { FOLDER, historyFiles, partsOf, readHistory } from './replay/histories.js';

const files = historyFiles();
const scratch = mkdtempSync(join(tmpdir(), 'kaitsu-replay-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** In a process of its own, since Jest's sandbox slows a replay down. */
const replay = (paths) =>
  new Promise((resolve) => {
    execFile(process.execPath, ['test/replay/run.js', ...paths], (_, stdout, stderr) =>
      resolve((stdout || stderr).trim().split('\n')),
    );
  });

test('every workflow has a recorded history', () => {
  const recorded = new Set(files.map((file) => partsOf(file).type));
  expect(Object.keys(workflows).filter((type) => !recorded.has(type))).toEqual([]);
});

test('every open run has a stage', () => {
  const waiting = files.filter((file) => partsOf(file).state.startsWith('waiting'));
  expect(waiting.filter((file) => !JSON.stringify(readHistory(file)).includes('"Stage"'))).toEqual([]);
});

test('every recorded history replays against the production bundle, and one with a step changed does not', async () => {
  const changed = join(scratch, 'changed.json');
  const original = JSON.stringify(readHistory('vpn-order.done.orderFulfilment.json'));
  writeFileSync(changed, original.replaceAll('"addOrder"', '"otherStep"'));

  expect(await replay([...files.map((file) => join(FOLDER, file)), changed])).toEqual([
    expect.stringMatching(/^FAILED changed\.json: .*nondeterminism/i),
    `${files.length} of ${files.length + 1} replayed`,
  ]);
}, 300_000);
