import { Worker } from '@temporalio/worker';
import { encryption } from '../../dist/cli/settings/schema.js';
import { dataConverter, EncryptionCodec } from '../../dist/temporal/codec.js';
import { HISTORIES_KEY } from './histories.js';

/** For each history, why it does not replay, or undefined. */
export async function replayErrors(workerOptions, histories) {
  const codec = new EncryptionCodec(encryption.parse({ PAYLOAD_KEYS: HISTORIES_KEY }).PAYLOAD_KEYS);
  const options = { ...workerOptions, dataConverter: dataConverter(codec) };
  const errors = [];
  for await (const { error } of Worker.runReplayHistories(options, histories)) errors.push(error?.message);
  return errors;
}
