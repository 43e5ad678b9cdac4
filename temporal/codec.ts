import { createRequire } from 'node:module';
import type { DataConverter, Payload, PayloadCodec } from '@temporalio/common';
import proto from '@temporalio/proto';
import { KeyRing, type PayloadKey } from './key-ring.ts';

const { Payload: PayloadMessage } = proto.temporal.api.common.v1;

const ENCODING = 'binary/encrypted';
const KEY_ID = 'encryption-key-id';

const metadataText = (payload: Payload, name: string): string =>
  Buffer.from(payload.metadata?.[name] ?? []).toString();

/** Encrypts with the first key, and decrypts with whichever a payload names, so that keys can be rotated. */
export class EncryptionCodec implements PayloadCodec {
  private readonly keys: KeyRing;

  constructor(keys: [PayloadKey, ...PayloadKey[]]) {
    this.keys = new KeyRing(keys);
  }

  encode(payloads: Payload[]): Promise<Payload[]> {
    return Promise.resolve().then(() => payloads.map((payload) => this.encrypt(payload)));
  }

  /** A payload that is not encrypted passes through, since operators also signal from Temporal's CLI. */
  decode(payloads: Payload[]): Promise<Payload[]> {
    const isEncrypted = (payload: Payload): boolean => metadataText(payload, 'encoding') === ENCODING;
    return Promise.resolve().then(() =>
      payloads.map((payload) => (isEncrypted(payload) ? this.decrypt(payload) : payload)),
    );
  }

  private encrypt(payload: Payload): Payload {
    const { keyId, data } = this.keys.seal(PayloadMessage.encode(payload).finish());
    return { metadata: { encoding: Buffer.from(ENCODING), [KEY_ID]: Buffer.from(keyId) }, data };
  }

  private decrypt(payload: Payload): Payload {
    return PayloadMessage.decode(
      this.keys.open(metadataText(payload, KEY_ID), Buffer.from(payload.data ?? [])),
    );
  }
}

export const dataConverter = (codec: PayloadCodec): DataConverter => ({
  payloadCodecs: [codec],
  failureConverterPath: createRequire(import.meta.url).resolve('#failure-converter'),
});
