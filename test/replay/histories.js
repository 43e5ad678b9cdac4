// The replay set on disk. A file is named `<recording>.<state>.<workflow type>.json`, with `.gz` if it is long.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { historyToJSON } from '@temporalio/common/proto-utils';

export const FOLDER = 'test/histories';
const COMPRESSED_FROM_BYTES = 100_000;

/** The recorded payloads are encrypted, so replaying them also shows that stored payloads still open. */
export const HISTORIES_KEY = `recorded:${Buffer.alloc(32, 'histories').toString('base64')}`;

export const historyFiles = () => readdirSync(FOLDER);

export function partsOf(file) {
  const [recording, state, type] = file.split('.');
  return { recording, state, type };
}

export const isRecorded = (name) => historyFiles().some((file) => partsOf(file).recording === name);

/** `file` is a name in the set, or an absolute path. */
export function readHistory(file) {
  const bytes = readFileSync(resolve(FOLDER, file));
  return JSON.parse(file.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

/** Throws if the file exists: it stands for the runs that an earlier release left open. */
export function writeHistory(recording, { state, workflowId, history }) {
  const type = history.events[0].workflowExecutionStartedEventAttributes.workflowType.name;
  // These hold a failure's stack, which names the recording machine's folders and plays no part in a replay.
  const events = JSON.parse(historyToJSON(history), (key, value) =>
    key === 'encodedAttributes' ? undefined : value,
  );
  const json = `${JSON.stringify({ workflowId, history: events }).replaceAll(`@${hostname()}`, '@host')}\n`;
  const [extension, content] =
    json.length < COMPRESSED_FROM_BYTES ? ['json', json] : ['json.gz', gzipSync(json)];
  writeFileSync(`${FOLDER}/${recording}.${state}.${type}.${extension}`, content, { flag: 'wx' });
}
