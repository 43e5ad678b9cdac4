import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export interface PayloadKey {
  id: string;
  key: Buffer;
}

/** A payload that none of the keys opens. */
export class PayloadKeyError extends Error {}

/**
 * `PAYLOAD_KEYS`. It seals with the first key and opens with any, so that keys can be rotated.
 * What is sealed for a `place` opens only there.
 */
export class KeyRing {
  constructor(private readonly keys: [PayloadKey, ...PayloadKey[]]) {}

  seal(plain: Uint8Array, place = ''): { keyId: string; data: Buffer } {
    const [{ id, key }] = this.keys;
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(place));
    return {
      keyId: id,
      data: Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]),
    };
  }

  open(keyId: string, data: Buffer, place = ''): Buffer {
    const key = this.keys.find(({ id }) => id === keyId)?.key;
    if (!key) throw new PayloadKeyError(`PAYLOAD_KEYS has no key with the id ${keyId}`);
    const decipher = createDecipheriv(CIPHER, key, data.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(place)).setAuthTag(data.subarray(-TAG_BYTES));
    try {
      return Buffer.concat([decipher.update(data.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
    } catch (cause) {
      throw new PayloadKeyError(
        `The key with the id ${keyId} in PAYLOAD_KEYS is not the one that sealed this`,
        { cause },
      );
    }
  }
}
