import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import type { DataConverter, Payload, PayloadCodec } from '@temporalio/common';
import proto from '@temporalio/proto';

const { Payload: PayloadMessage } = proto.temporal.api.common.v1;

const ENCODING = 'binary/encrypted';
const KEY_ID = 'encryption-key-id';
const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export interface PayloadKey {
  id: string;
  key: Buffer;
}

/** A payload that none of the keys opens. */
export class PayloadKeyError extends Error {}

const metadataText = (payload: Payload, name: string): string =>
  Buffer.from(payload.metadata?.[name] ?? []).toString();

/** Encrypts with the first key, and decrypts with whichever a payload names, so that keys can be rotated. */
export class EncryptionCodec implements PayloadCodec {
  constructor(private readonly keys: [PayloadKey, ...PayloadKey[]]) {}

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
    const [{ id, key }] = this.keys;
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, key, iv);
    const sealed = [
      cipher.update(PayloadMessage.encode(payload).finish()),
      cipher.final(),
      cipher.getAuthTag(),
    ];
    return {
      metadata: { encoding: Buffer.from(ENCODING), [KEY_ID]: Buffer.from(id) },
      data: Buffer.concat([iv, ...sealed]),
    };
  }

  private decrypt(payload: Payload): Payload {
    const keyId = metadataText(payload, KEY_ID);
    const key = this.keys.find(({ id }) => id === keyId)?.key;
    if (!key) throw new PayloadKeyError(`PAYLOAD_KEYS has no key with the id ${keyId}`);
    const data = Buffer.from(payload.data ?? []);
    const decipher = createDecipheriv(CIPHER, key, data.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
    decipher.setAuthTag(data.subarray(-TAG_BYTES));
    try {
      return PayloadMessage.decode(
        Buffer.concat([decipher.update(data.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]),
      );
    } catch (cause) {
      throw new PayloadKeyError(
        `The key with the id ${keyId} in PAYLOAD_KEYS is not the one that sealed this`,
        { cause },
      );
    }
  }
}

export const dataConverter = (codec: PayloadCodec): DataConverter => ({
  payloadCodecs: [codec],
  failureConverterPath: createRequire(import.meta.url).resolve('#failure-converter'),
});
