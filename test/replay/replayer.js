import { DefaultLogger, makeTelemetryFilterString, Runtime, Worker } from '@temporalio/worker';
import { encryption } from '../../dist/cli/settings/schema.js';
import { dataConverter, EncryptionCodec } from '../../dist/temporal/codec.js';
import { HISTORIES_KEY, readHistory } from './histories.js';

export const silent = new DefaultLogger('ERROR', () => undefined);

Runtime.install({
  logger: silent,
  telemetryOptions: { logging: { filter: makeTelemetryFilterString({ core: 'ERROR' }), forward: {} } },
});

/** Returns `{ file, message }` for each history that does not replay. */
export async function replay(files, workerOptions) {
  const codec = new EncryptionCodec(encryption.parse({ PAYLOAD_KEYS: HISTORIES_KEY }).PAYLOAD_KEYS);
  const options = { ...workerOptions, dataConverter: dataConverter(codec) };
  const errors = [];
  for await (const { error } of Worker.runReplayHistories(options, files.map(readHistory)))
    errors.push(error);
  if (errors.length < files.length) throw new Error(`The replay stopped at ${files[errors.length]}`);
  return files.flatMap((file, index) => (errors[index] ? { file, message: errors[index].message } : []));
}
